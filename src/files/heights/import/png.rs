//! Readers of the formats that need a library: PNG, GeoTIFF and EXR.

use super::{Raster, check_room, damaged, grid_of};
use crate::error::{Error, Result, ensure};
use std::io::{BufRead, Seek};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

pub fn png(file: impl BufRead + Seek) -> Result<Raster> {
    let mut decoder = png::Decoder::new(file);
    decoder.set_transformations(png::Transformations::EXPAND);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let grid = grid_of(width as usize, height as usize)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    check_room(&grid, reader.output_buffer_size().unwrap_or_default().div_ceil(grid.cell_count()))?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut bytes).map_err(damaged)?;

    let (channels, is_wide) = (frame.color_type.samples(), frame.bit_depth == png::BitDepth::Sixteen);
    let mut has_colour = false;
    let value = |pixel: &[u8]| {
        let level = |k: usize| {
            if is_wide { u16::from_be_bytes([pixel[2 * k], pixel[2 * k + 1]]) } else { 257 * u16::from(pixel[k]) }
        };
        let colour = if channels < 3 { [level(0); 3] } else { [0, 1, 2].map(level) };
        has_colour |= colour != [colour[0]; 3];
        let is_transparent = channels.is_multiple_of(2) && level(channels - 1) == 0;
        if is_transparent { f64::NAN } else { colour.map(f64::from).iter().sum::<f64>() / 3.0 / 65535.0 }
    };
    let values = bytes[..frame.buffer_size()].chunks_exact(channels << u8::from(is_wide)).map(value).collect();
    let warning = has_colour.then_some("it is in colour, so each height is the mean of red, green and blue");
    Ok(Raster { warning, ..Raster::new(grid, values) })
}

pub fn geotiff(file: impl BufRead + Seek) -> Result<Raster> {
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (3 << 30, 3 << 30);
    let mut decoder = Decoder::new(file).map_err(damaged)?.with_limits(limits);
    let (width, height) = decoder.dimensions().map_err(damaged)?;
    let grid = grid_of(width as usize, height as usize)?;
    let nodata = decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse::<f64>().ok());
    let [scale, tiepoint, matrix] = [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag]
        .map(|tag| decoder.get_tag_f64_vec(tag).unwrap_or_default());
    let keys = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let has_key = |key: u16, value: u16| keys.chunks_exact(4).skip(1).any(|entry| *entry == [key, 0, 1, value]);
    let (is_in_degrees, cells_are_points) = (has_key(1024, 2), has_key(1025, 2));

    macro_rules! first_band {
        ($image:expr, $($kind:ident $number:ty),*) => {
            match $image {
                $(DecodingResult::$kind(samples) => {
                    let nodata = nodata.filter(|&nodata| stringify!($number) == "f32" || nodata as $number as f64 == nodata);
                    let value = |&sample: &$number| if nodata.map(|nodata| nodata as $number) == Some(sample) { f64::NAN } else { sample as f64 };
                    // Bands in separate planes are read one at a time, and interleaved ones together.
                    samples.iter().step_by((samples.len() / grid.cell_count()).max(1)).map(value).collect()
                })*
                _ => return Err(damaged("its cells are half-precision floats")),
            }
        };
    }
    check_room(&grid, decoder.image_buffer_layout().map_err(damaged)?.len.div_ceil(grid.cell_count()))?;
    let image = decoder.read_image().map_err(damaged)?;
    let values =
        first_band!(image, U8 u8, U16 u16, U32 u32, U64 u64, I8 i8, I16 i16, I32 i32, I64 i64, F32 f32, F64 f64);
    let mut raster = Raster::new(grid, values);
    ensure!(
        raster.values.len() == grid.cell_count(),
        "has fewer than 8 bits a cell",
        "convert it with `gdal_translate -ot Float32`"
    );
    if is_in_degrees {
        let warning =
            "its cells are measured in degrees, so its slopes mean nothing; give --extent in the units of its heights";
        raster.warning = Some(warning);
    }
    let (step, mut corner) = match (&scale[..], &tiepoint[..], &matrix[..]) {
        (&[dx, dy, ..], &[column, row, _, x, y, ..], _) => ([dx, dy], [x - column * dx, y + row * dy]),
        (_, _, &[dx, 0.0, _, x, 0.0, dy, _, y, ..]) => ([dx, -dy], [x, y]),
        _ => return Ok(raster),
    };
    if cells_are_points {
        corner = [corner[0] - step[0] / 2.0, corner[1] + step[1] / 2.0];
    }
    if step[1] < 0.0 {
        raster.flip();
        corner[1] -= step[1] * f64::from(height);
    }
    raster.placed([step[0], step[1].abs()], corner)
}

pub fn exr(mut file: impl BufRead + Seek) -> Result<Raster> {
    use exr::prelude::{MetaData, ReadChannels, ReadLayers, read};
    let headers = MetaData::read_from_buffered(&mut file, false).map_err(damaged)?.headers;
    let grids =
        headers.iter().map(|header| grid_of(header.layer_size.0, header.layer_size.1)).collect::<Result<Vec<_>>>()?;
    let channels = headers.iter().map(|header| header.channels.list.len()).max().unwrap_or_default();
    ensure!(
        !grids.is_empty() && channels <= 8,
        "has {channels} channels",
        "export just the heights, with at most 8 channels"
    );
    grids.iter().try_for_each(|grid| check_room(grid, channels * size_of::<f32>()))?;
    file.rewind().map_err(damaged)?;
    let reader = read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer().all_attributes();
    let layer = reader.pedantic().from_buffered(file).map_err(damaged)?.layer_data;
    let named = |name: &str| layer.channel_data.list.iter().find(|channel| channel.name.eq(name));
    let channel =
        named("R").or(named("Y")).or(layer.channel_data.list.first()).ok_or_else(|| Error::new("has no channels"))?;
    Ok(Raster::new(grid_of(layer.size.0, layer.size.1)?, channel.sample_data.values_as_f32().map(f64::from).collect()))
}
