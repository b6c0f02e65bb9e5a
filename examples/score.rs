//! Parses a program, samples it, and says how much of it can be walked.
//!
//! `cargo run --release --example score -- 'ridged(x/4, y/4, 0.4)'`

use orogen::{Goal, Grid, Notation, Program};

fn main() -> orogen::Result<()> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "myPower(cos(myNoise(X,Y)),exp(myNoise(X,Y)))".into());
    let program = Program::parse(&text)?;
    println!("{}", program.simplified().to_text(Notation::Infix));

    let goal = Goal::default();
    for side in [128, 512] {
        let map = program.render(&Grid::new(side, side)?, 1)?;
        let share = 100.0 * map.score(&goal)?.accessible as f64 / map.grid().cell_count() as f64;
        println!("{side}x{side}: {share:.1}% is walkable below a slope of {}%; relief {:.2}", goal.slope, map.relief());
    }
    Ok(())
}
