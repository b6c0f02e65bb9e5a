use super::entry::Entry;
use super::fuzz;
use super::input::Input;
use super::reader::{Reader, Selection};
use super::record::Record;
use crate::error::Result;
use crate::math::random::Random;
use crate::program::Program;

const ROWS: [[&str; 8]; 3] = [
    ["T3", "18", "70", "20", "0.0", "09", "0.00000000", "myPower(cos(myNoise(X,Y)),exp(myNoise(X,Y)))"],
    ["T1", "27", "80", "25", "0.4", "16", "0.00044500", "plus(myNoise(X,Y),8.5249)"],
    ["T2", "36", "90", "30", "1.0", "01", "0.5", "X"],
];
const HEADER: [&str; 8] = ["terminal", "slope(%)", "pa(%)", "pe(%)", "wa", "run", "fitness", "TP"];

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Entry>> {
    Reader::new(&[Input::Bytes("test".into(), bytes.as_ref().to_vec().into())], Selection::default()).read_all()
}

fn contents(bytes: impl AsRef<[u8]>) -> Vec<(Record, Program)> {
    let whole = |entry: Entry| {
        let terrain = entry.terrain.unwrap_or_else(|failure| panic!("{}: {failure:?}", entry.source.text));
        (entry.record.unwrap(), terrain.program().clone())
    };
    read(bytes).unwrap().into_iter().map(whole).collect()
}

fn table(has_header: bool, line: impl Fn([&str; 8]) -> String) -> String {
    has_header.then_some(HEADER).into_iter().chain(ROWS).map(line).collect()
}

fn clean() -> String {
    table(false, |row| row.join("; ") + ";\n")
}

#[test]
fn a_clean_row_is_read_and_written_as_published() {
    let (record, program) = contents(clean()).remove(1);
    assert_eq!(
        record,
        Record {
            terminals: 1,
            slope: 27.0,
            accessible: 80.0,
            edges: 25.0,
            weight: 0.4,
            run: 16,
            fitness: 0.000445,
            extras: Vec::new()
        }
    );
    assert_eq!(record.to_row(&program.to_string()), clean().lines().nth(1).unwrap());
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let mut variants = vec![
        clean().replace('\n', "\r\n"),
        clean().replace('\n', "\r"),
        clean().replace('\n', "\n\n;;;;\n  \n"),
        clean().replace('\n', ",,,,\n"),
        clean().trim_end_matches([';', '\n']).into(),
        format!("\u{FEFF}{}", clean()),
        format!("sep=;\nTerrain programs (2012), all runs\n\n{}", clean()),
        table(true, |row| row.join(";").to_uppercase() + "\n"),
        table(true, |row| format!("\"{};\"\n", row.join("; "))),
        table(false, |[t, s, a, e, w, r, f, p]| {
            format!("{t};{s}%;{a} %;{e}%;{};{r};{};{p}\n", w.replace('.', ","), f.replace('.', ","))
        }),
        table(false, |[t, s, a, e, w, r, f, p]| {
            format!("{t},s{s},a{a},e{e},\"{}\",=\"{r}\",{f},{p}\n", w.replace('.', ","))
        }),
        table(false, |row| format!("{};\"{}\"\n", row[..7].join(";"), row[7].replace(',', ",\n"))),
        table(true, |row| row.join(";") + "\n").replacen("T1", &format!("{}\nT1", HEADER.join(";")), 1),
    ];
    for delimiter in [";", ",", "\t", ", "] {
        for has_header in [false, true] {
            variants.push(table(has_header, |row| row.join(delimiter) + "\n"));
            variants
                .push(table(has_header, |row| format!("{delimiter}{}{delimiter}{delimiter}\n", row.join(delimiter))));
            variants.push(table(has_header, |row| row.map(|field| format!("\"{field}\"")).join(delimiter) + "\n"));
        }
        variants.push(table(true, |row| [7, 4, 0, 6, 2, 1, 5, 3].map(|column| row[column]).join(delimiter) + "\n"));
    }
    let expected = contents(clean());
    for variant in &variants {
        assert_eq!(contents(variant), expected, "{variant}");
    }
    for (mark, order) in [
        ("\u{FEFF}", u16::to_le_bytes as fn(u16) -> [u8; 2]),
        ("\u{FEFF}", u16::to_be_bytes),
        ("", u16::to_le_bytes),
        ("", u16::to_be_bytes),
    ] {
        assert_eq!(contents(format!("{mark}{}", clean()).encode_utf16().flat_map(order).collect::<Vec<_>>()), expected);
    }
    let windows = format!("Frade, Fernández – “TPs”\n{}", clean().replace(' ', "\u{A0}"));
    assert_eq!(contents(encoding_rs::WINDOWS_1252.encode(&windows).0), expected);
}

#[test]
fn a_bad_row_is_named_and_the_rest_are_read() {
    let cases = [
        ("T1; 18; seventy; 20; 0; 1; 0; X;", "field `pa` cannot be `seventy`"),
        ("T1; 18; 0.7; 20; 0; 1; 0; X;", "field `pa` cannot be `0.7`"),
        ("T9; 18; 70; 20; 0; 1; 0; X;", "field `terminal`"),
        ("T1; 18; 70; 20; 0; 1; 0; sinn(X);", "field `TP`: unknown name"),
        ("T1; 18; 70; sin(X);", "`wa` is missing"),
        ("T1; 18; 70; 20; 0; 1; 0; \"X;", "quote is never closed"),
        ("T1; 18; 70; 20; 0; 1; 0; X; stencil=sobel;", "field `stencil`"),
        ("T1,18,70,20,0,5,1,0,25,plus(X,Y)", "decimal commas"),
        ("T1,18,70,20,0.5,1,0.25,plus(sin(X)),Y)", "do not balance"),
    ];
    for (row, cause) in cases {
        let entries = read(format!("{row}\n{}", clean())).unwrap();
        let found = &entries[0].terrain.as_ref().unwrap_err().diagnostics[0];
        assert!(found.message.contains(cause), "{row}: {found:?}");
        assert!(entries.len() == 4 && entries[1..].iter().all(|entry| entry.terrain.is_ok()), "{row}");
        assert_eq!(entries[3].source.position(0).line, 4);
    }
}

#[test]
fn what_is_not_a_database_is_refused_by_cause() {
    let cases: [(&[u8], _); 5] = [
        (b"", "holds no program"),
        (b"# only a comment\n", "holds no program"),
        (b"PK\x03\x04\0\0", "workbook"),
        (b"terminal;slope;pa;pe;run;fitness;TP\n", "no `wa` column"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ];
    for (bytes, cause) in cases {
        assert!(read(bytes).err().unwrap().cause().contains(cause), "{cause}");
    }
}

#[test]
fn program_files_are_not_mistaken_for_databases() {
    for text in [
        "t1 = 1; 2; 3; 4; 5; 6; 7",
        "# T1; 18; 70; 20; 0; 1; 0; X;\ntan(X)",
        "ifLess(\n1,2,3,tan(4))",
        "tan(x); 2; 3; 4; 5; 6; 7",
    ] {
        assert!(read(text).unwrap().iter().all(|entry| entry.record.is_none() && entry.terrain.is_ok()), "{text}");
    }
}

#[test]
fn nothing_that_is_written_starts_a_formula() {
    let mut record = contents(clean()).remove(0).0;
    record.extras =
        [("=cmd", "=1+1"), ("note", "a;=2,@b\t+c \"d\"")].map(|(key, value)| (key.into(), value.into())).into();
    let row = record.to_row("-x + y");
    assert!(
        row.split([';', ',', '\t']).all(|cell| !cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@'])),
        "{row}"
    );
    assert_eq!(contents(&row)[0].1, Program::parse("-x + y").unwrap());
    assert_eq!(contents(&row)[0].0.to_row("-x + y"), row);
}

#[test]
fn mangled_databases_never_panic() {
    let mut random = Random::keyed(&[1]);
    for _ in 0..3000 {
        let delimiter = *random.pick(&[";", ",", "\t"]);
        let mut bytes = table(random.chance(0.5), |row| row.join(delimiter) + "\n").into_bytes();
        for _ in 0..1 + random.below(8) {
            let at = random.below(bytes.len());
            bytes[at] = *random.pick(b"\"\";,\t\n\r()=% T1\xA0\xE2\xFF");
        }
        fuzz(&bytes);
    }
}

#[test]
fn notes_after_a_row_with_no_header_are_kept() {
    for delimiter in [";", ",", "\t"] {
        let (record, program) =
            contents([&ROWS[1][..], &["", "Good, for a desert"]].concat().join(delimiter)).remove(0);
        let notes: Vec<_> = record.extras.iter().map(|extra| extra.1.as_str()).collect();
        assert_eq!((notes.join(", "), program.to_string()), ("Good, for a desert".into(), ROWS[1][7].into()));
        assert_eq!(contents(record.to_row(ROWS[1][7]))[0].0, record);
    }
    let joined = read(clean().replacen('\n', " ", 1)).unwrap().remove(0).terrain.unwrap_err();
    assert!(joined.diagnostics[0].message.contains("another row"));
}
