//! Times fidget's JIT at 1024², in f32 on one thread. Reads a program a line, as tokens in prefix order, and prints
//! milliseconds. Compiling is not counted, and the noise, which fidget lacks, comes free as the Z input.

use fidget::context::Tree;
use fidget::jit::JitShape;
use fidget::shape::EzShape;
use std::error::Error;
use std::time::Instant;

const SIDE: usize = 1024;

/// 1 where `a` is 0, and `a` elsewhere.
fn nonzero(a: &Tree) -> Tree {
    a.clone() + a.not()
}

fn build<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Option<Tree> {
    let token = tokens.next()?;
    let mut next = || build(tokens);
    Some(match token {
        "X" => Tree::x(),
        "Y" => Tree::y(),
        "N" => Tree::z(),
        "plus" => next()? + next()?,
        "minus" => next()? - next()?,
        "multiply" => next()? * next()?,
        "negative" => -next()?,
        "sin" => next()?.sin(),
        "cos" => next()?.cos(),
        "tan" => next()?.tan(),
        "atan" => next()?.atan(),
        "exp" => next()?.exp(),
        "mySqrt" => next()?.abs().sqrt(),
        "myLog" => nonzero(&next()?).abs().ln(),
        "myDivide" => next()? / nonzero(&next()?),
        "myPower" => {
            let (a, b) = (next()?, next()?);
            (nonzero(&a).abs().ln() * b.clone()).exp() * a.not().and(b).not()
        }
        number => Tree::constant(number.parse().ok()?),
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let xs: Vec<f32> = (0..SIDE).map(|column| column as f32 * 10.0 / (SIDE - 1) as f32).collect();
    let noise: Vec<f32> = xs.iter().map(|x| 0.6 * (3.0 * x).sin()).collect();
    let mut heights = vec![0.0; SIDE * SIDE];
    for line in std::io::stdin().lines() {
        let shape = JitShape::from(build(&mut line?.split(' ')).ok_or("not a program")?);
        let (tape, mut evaluator) = (shape.ez_float_slice_tape(), JitShape::new_float_slice_eval());
        let start = Instant::now();
        for (row, &y) in heights.chunks_mut(SIDE).zip(&xs) {
            row.copy_from_slice(evaluator.eval(&tape, &xs, &[y; SIDE], &noise)?);
        }
        std::hint::black_box(&heights);
        println!("{}", start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(())
}
