//! Writers of raster formats. All stream, and all put the north row first.
//!
//! Map tools have y growing northward, so the georeferenced formats give a cell the position (x, −y).

use super::Source;
use super::precision::single;
use crate::measure::Levels;
use crate::syntax::number;
use std::io::{self, Seek, Write};
use tiff::encoder::{TiffEncoder, TiffKind, colortype::Gray32Float};
use tiff::tags::Tag;

pub fn png(source: &Source, levels: Levels, out: impl Write + Send) -> io::Result<()> {
    let grid = source.grid();
    let mut encoder = png::Encoder::new(out, grid.width() as u32, grid.height() as u32);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_depth(png::BitDepth::Sixteen);
    // The low bytes are close to noise, so harder compression gains little and costs more than sampling does.
    encoder.set_compression(png::Compression::Fastest);
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(1 << 18)?;
    source.stream(false, |row| levels.quantise(row, u16::to_be_bytes), |bytes| rows.write_all(bytes))?;
    rows.finish()?;
    Ok(writer.finish()?)
}

pub fn npy(source: &Source, levels: Levels, mut out: impl Write + Send) -> io::Result<()> {
    let grid = source.grid();
    let header =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({}, {}), }}", grid.height(), grid.width());
    out.write_all(b"\x93NUMPY\x01\x00\x76\x00")?;
    writeln!(out, "{header:117}")?;
    // One NaN for all, so that files are equal byte for byte on every machine.
    let bytes = |&height: &f64| if height.is_nan() { f64::NAN } else { levels.kept(height) }.to_le_bytes();
    source.stream(false, |row| row.iter().map(bytes).collect::<Vec<_>>().into_flattened(), |bytes| out.write_all(bytes))
}

pub fn asc(source: &Source, levels: Levels, mut out: impl Write + Send) -> io::Result<()> {
    let grid = source.grid();
    let [dx, dy] = grid.step();
    let nodata = number(if levels.low > -9998.0 { -9999.0 } else { (2.0 * levels.low).floor().max(f64::MIN) });
    writeln!(out, "ncols {}\nnrows {}", grid.width(), grid.height())?;
    writeln!(out, "xllcorner {:?}\nyllcorner {:?}", grid.x(0) - dx / 2.0, -grid.y(grid.height() - 1) - dy / 2.0)?;
    if dx == dy { writeln!(out, "cellsize {dx:?}") } else { writeln!(out, "dx {dx:?}\ndy {dy:?}") }?;
    writeln!(out, "NODATA_value {nodata}")?;
    let encode = |row: &[f64]| {
        let text =
            |&height: &f64| if height.is_finite() { format!("{:?}", levels.kept(height)) } else { nodata.clone() };
        (row.iter().map(text).collect::<Vec<_>>().join(" ") + "\n").into_bytes()
    };
    source.stream(false, encode, |bytes| out.write_all(bytes))
}

pub fn geotiff(source: &Source, levels: Levels, out: impl Write + Seek) -> io::Result<()> {
    // Plain TIFF stops at 4 GB.
    let written = match source.grid().cell_count() < 1_000_000_000 {
        true => TiffEncoder::new(out).and_then(|encoder| tiff_image(encoder, source, levels)),
        false => TiffEncoder::new_big(out).and_then(|encoder| tiff_image(encoder, source, levels)),
    };
    written.map_err(io::Error::other)
}

fn tiff_image<K: TiffKind>(
    mut encoder: TiffEncoder<impl Write + Seek, K>,
    source: &Source,
    levels: Levels,
) -> tiff::TiffResult<()> {
    /// A header, then: no known model, and each pixel covers an area.
    const GEO_KEYS: [u16; 12] = [1, 1, 0, 2, 1024, 0, 1, 32767, 1025, 0, 1, 1];
    let grid = source.grid();
    let [dx, dy] = grid.step();
    let mut image = encoder.new_image::<Gray32Float>(grid.width() as u32, grid.height() as u32)?;
    image.rows_per_strip(source.band_rows() as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[dx, dy, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, grid.x(0) - dx / 2.0, dy / 2.0 - grid.y(0), 0.0][..])?;
    tags.write_tag(Tag::GeoKeyDirectoryTag, &GEO_KEYS[..])?;
    tags.write_tag(Tag::GdalNodata, "nan")?;
    for rows in source.bands() {
        let value = |&height: &f64| if height.is_finite() { single(levels.kept(height)) } else { f32::NAN };
        image.write_strip(&source.band(rows.clone()).iter().map(value).collect::<Vec<_>>())?;
        source.report(rows.len());
    }
    image.finish()
}

pub fn exr(source: &Source, levels: Levels, scale: f64, out: impl Write + Seek) -> io::Result<()> {
    use exr::block::{UncompressedBlock, writer::ChunksWriter};
    use exr::meta::{BlockDescription, attribute::*, header::Header};
    let grid = source.grid();
    let channels =
        ["B", "G", "R"].map(|name| ChannelDescription::new(name, SampleType::F32, true)).into_iter().collect();
    let mut header = Header::new("height".into(), (grid.width(), grid.height()), channels);
    header = header.with_encoding(
        exr::prelude::Compression::Uncompressed,
        BlockDescription::ScanLines,
        LineOrder::Increasing,
    );
    header.own_attributes.layer_name = None;
    let written = exr::block::write(out, [header].into_iter().collect(), true, |meta, writer| {
        let (mut indices, mut blocks) =
            (meta.enumerate_ordered_header_block_indices(), writer.sequential_blocks_compressor(&meta));
        for rows in source.bands() {
            for (row, (position, index)) in source.band(rows.clone()).chunks(grid.width()).zip(indices.by_ref()) {
                let channel: Vec<u8> =
                    row.iter().flat_map(|&height| single(scale * levels.filled(height)).to_ne_bytes()).collect();
                blocks.compress_block(position, UncompressedBlock { index, data: channel.repeat(3) })?;
            }
            source.report(rows.len());
        }
        Ok(())
    });
    written.map_err(io::Error::other)
}
