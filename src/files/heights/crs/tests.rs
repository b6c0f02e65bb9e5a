use super::epsg::{FOOT, US_FOOT, definition};
use super::*;

fn of_codes(codes: &[(u16, u16)]) -> Units {
    let entries = codes.iter().flat_map(|&(key, value)| [key, 0, 1, value]);
    GeoKeys { directory: [1, 1, 0, codes.len() as u16].into_iter().chain(entries).collect(), ..GeoKeys::default() }
        .units()
}

fn assert_near(found: [f64; 2], expected: [f64; 2]) {
    assert!((0..2).all(|axis| (found[axis] / expected[axis] - 1.0).abs() < 2e-5), "{found:?}, not {expected:?}");
}

#[test]
fn a_degree_is_as_long_as_in_the_tables() {
    assert_near(Cells::DEGREES.metres_a_unit(0.0), [111_320.0, 110_574.0]);
    assert_near(Cells::DEGREES.metres_a_unit(-60.0), [55_800.0, 111_412.0]);
}

#[test]
fn both_mercators_find_the_sixtieth_parallel() {
    for (code, y) in [(3857, 8_399_737.89), (3395, 8_362_698.55)] {
        let cells = of_codes(&[(1024, 1), (3072, code)]).cells.unwrap();
        assert!((cells.latitude(y).unwrap().to_degrees() - 60.0).abs() < 1e-6);
        assert_near([cells.metres_a_unit(y)[0]; 2], [55_800.0 / 111_319.5; 2]);
    }
}

#[test]
fn codes_imply_units() {
    let lengths = |units: Units| [units.cells.unwrap().metres_a_unit(0.0)[0], units.likely_height()];
    assert_near(lengths(of_codes(&[(1024, 1), (3072, 2227), (4096, 5703)])), [US_FOOT, 1.0]);
    assert_near(lengths(of_codes(&[(1024, 1), (3072, 26910), (4096, 8228)])), [1.0, FOOT]);
    // A compound code, and one that is newer than the definitions.
    assert_near(lengths(of_codes(&[(1024, 2), (2048, 7406)])), [111_319.5, US_FOOT]);
    assert_near(lengths(of_codes(&[(1024, 1), (3072, 8716)])), [US_FOOT; 2]);
    assert_eq!(of_codes(&[(1024, 1), (3072, 15_000)]).cells, None);
}

#[test]
fn each_dialect_of_text_gives_its_units() {
    let second = r#"COMPOUNDCRS["a",PROJCRS["b",BASEGEOGCRS["c",ANGLEUNIT["degree",0.01745]],CONVERSION["d",METHOD["Transverse Mercator"]],
        CS[Cartesian,2],AXIS["x",east,LENGTHUNIT["foot",0.3048]]],VERTCRS["e",AXIS["h",up,LENGTHUNIT["metre",1]]]]"#;
    assert_eq!(text::units(second), Units { cells: Some(Cells::Lengths(FOOT)), height: Some(1.0) });
    let esri = text::with_heights_in(definition(32610).unwrap(), FOOT).unwrap();
    assert_eq!(text::units(&esri), Units { cells: Some(Cells::Lengths(1.0)), height: Some(FOOT) });
    let arc_info = "Projection    GEOGRAPHIC\r\nDatum NAD83\r\nZunits        METERS\r\nUnits         DD\r\n";
    assert_eq!(text::units(arc_info), Units { cells: Some(Cells::DEGREES), height: Some(1.0) });
    assert_eq!(text::units(&"A[".repeat(100_000)), Units::default());
}
