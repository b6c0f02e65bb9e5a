use super::batch::count_cells;
use super::driver::{Method, Run, Turn, drive};
use super::nsga::{self, Merit};
use super::variation::Variation;
use super::*;
use crate::backend::Backend;
use crate::grid::Grid;
use crate::math::random::Random;
use crate::measure::Goal;
use crate::program::{Op, Program};
use crate::testing::*;

fn finished<M: Method>(method: M) -> M {
    let mut run = Run::new(method);
    drive(&mut run, Turn::default(), &mut []).unwrap();
    run.method
}

fn winners(settings: Settings) -> Vec<Winner> {
    finished(Search::new(settings, Vec::new()).unwrap()).answers().unwrap()
}

#[test]
fn scoring_together_equals_scoring_alone() {
    let mut programs = [corpus(), (0..60).map(|seed| random_program(seed, 12)).collect()].concat();
    // Roots that repeat, contain each other, or need no work per cell.
    programs.extend(
        ["sin(x*y)*0.2", "sin(x*y)", "sin(x*y)*0.2", "x*y", "1", "x", "0.1*y", "cos(sin(x*y))", "nan"].map(parse),
    );
    let programs: Vec<_> = programs.iter().collect();
    for (width, height, threads, memory) in [(64, 40, 1, 1 << 30), (33, 70, 3, 1 << 30), (5, 100, 2, 1 << 20)] {
        let (grid, goal) = (Grid::new(width, height).unwrap(), Goal::default());
        let alone: Vec<_> = programs
            .iter()
            .map(|program| program.render(&grid, 0).unwrap().accessible(goal.slope, goal.stencil).counts())
            .collect();
        assert_eq!(
            with_threads(threads, || count_cells(
                &programs,
                &grid,
                &goal,
                Resources { backend: Backend::Auto, memory }
            ))
            .unwrap(),
            alone
        );
    }
}

#[test]
fn limits_hold_under_every_operator() {
    for (max_depth, max_nodes) in [(4, 2000), (17, 12), (1, 3)] {
        let settings = Settings { max_depth, max_nodes, terminals: Terminals::T4, ..Settings::THESIS };
        let (variation, random) = (Variation::new(&settings, false), &mut Random::keyed(&[1]));
        let mut population: Vec<_> = (0..40).map(|_| variation.first(random)).collect();
        for _ in 0..2000 {
            let (a, b) = (random.pick(&population), random.pick(&population));
            population.extend([&variation.cross(a, b, random)[..], &[variation.mutate(a, random)]].concat());
        }
        assert!(population.iter().all(|program| program.depth() <= max_depth && program.node_count() <= max_nodes));

        let winners = winners(Settings {
            max_depth,
            max_nodes,
            generations: 2,
            population: 12,
            size: [32; 2],
            hold_at: 0,
            ..Settings::game()
        });
        assert!(winners[0].program.depth() <= max_depth && winners[0].program.node_count() <= max_nodes);
    }
}

#[test]
fn first_trees_and_cut_points_follow_the_thesis() {
    for (terminals, leaves) in
        [(Terminals::T1, &[Op::Constant, Op::NoiseXy][..]), (Terminals::T2, &[Op::Constant, Op::X, Op::Y])]
    {
        let settings = Settings { terminals, ..Settings::THESIS };
        let (variation, random) = (Variation::new(&settings, false), &mut Random::keyed(&[2]));
        let trees: Vec<_> = (0..2000).map(|_| variation.first(random)).collect();
        let nodes = || trees.iter().flat_map(Program::nodes);
        let used: std::collections::BTreeSet<_> = nodes().map(|node| node.op).collect();
        assert!(used.len() == 13 + leaves.len() && leaves.iter().all(|leaf| used.contains(leaf)));
        assert!(
            nodes().all(
                |node| (0.0..=10.0).contains(&node.value) && format!("{:.5}", node.value).parse() == Ok(node.value)
            )
        );
        assert_eq!(trees.iter().map(Program::depth).max(), Some(6));
        let branching: Vec<_> = trees.iter().filter(|tree| tree.depth() > 0).collect();
        let at_functions =
            branching.iter().filter(|tree| tree.nodes()[variation.cut_point(tree, random)].op.arity() > 0).count();
        assert!((at_functions as f64 / branching.len() as f64 - 0.9).abs() < 0.03);
    }
}

#[test]
fn a_nan_never_wins() {
    for base in [Settings::THESIS, Settings::tuned()] {
        let start = ["nan", "exp(1000) - exp(1000*x + 1000)", "0.2*sin(x*y)"].map(parse).into();
        let search = finished(Search::new(Settings { population: 3, generations: 0, ..base }, start).unwrap());
        assert!(search.best().unwrap().0.to_string().contains("sin") && search.best_fitness() < 1.0);
    }
}

#[test]
fn the_tuned_search_meets_the_thesis_goals_with_small_programs() {
    for (seed, terminals, accessible, edges, weight) in
        [(1, Terminals::T1, 90.0, 30.0, 0.5), (2, Terminals::T2, 70.0, 20.0, 0.0), (3, Terminals::T3, 80.0, 25.0, 1.0)]
    {
        let settings = Settings { seed, terminals, accessible, edges, weight, ..Settings::tuned() };
        let winner = winners(settings.clone()).remove(0);
        assert!(winner.score.fitness == 0.0 && winner.program.node_count() <= 40, "{}", winner.program);
        assert!(terminals != Terminals::T1 || !(winner.program.uses(Op::X) || winner.program.uses(Op::Y)));
        // The scale is not at the very edge of the range that works.
        for nudge in [1.0 - 1e-11, 1.0 + 1e-11] {
            let nudged = Program::call(Op::Multiply, &[&Program::constant(nudge), &winner.program]);
            assert_eq!(Winner::measure(nudged, &settings).unwrap().score.fitness, 0.0);
        }
    }
}

#[test]
fn several_answers_all_meet_the_goal_and_differ() {
    let settings = Settings { count: 3, generations: 300, terminals: Terminals::T3, ..Settings::tuned() };
    let winners = winners(settings.clone());
    let masks: Vec<_> = winners
        .iter()
        .map(|winner| winner.program.render(&Grid::default(), 0).unwrap().accessible(settings.slope, settings.stencil))
        .collect();
    assert!(winners.len() == 3 && winners.iter().all(|winner| winner.score.fitness == 0.0));
    assert!([(0, 1), (0, 2), (1, 2)].iter().all(|&(a, b)| masks[a].overlap(&masks[b]) < 50.0));
}

#[test]
fn nothing_on_the_pareto_front_beats_anything_else_on_it() {
    let winners = winners(Settings { pareto: true, generations: 6, size: [64; 2], ..Settings::tuned() });
    let objectives: Vec<_> = winners
        .iter()
        .map(|winner| [winner.score.fitness, -winner.relief, winner::cost(&winner.program) as f64])
        .collect();
    assert!(objectives.len() >= 5);
    for (index, a) in objectives.iter().enumerate() {
        assert!(objectives.iter().enumerate().all(|(other, b)| other == index || (0..3).any(|k| a[k] < b[k])));
    }
}

#[test]
fn nsga_ranks_by_violation_then_front_then_room() {
    let merit = |a, b, violation| Merit { objectives: [a, b, 0.0], violation };
    let merits = [
        merit(0.0, 0.0, 1.0),
        merit(9.0, 9.5, 0.0),
        merit(0.0, 9.0, 0.0),
        merit(1.0, 8.0, 0.0),
        merit(2.0, 7.0, 0.0),
        merit(9.0, 0.0, 0.0),
    ];
    let order = nsga::ranking(&merits);
    assert!(order[..2].contains(&2) && order[..2].contains(&5));
    assert_eq!(order[2..], [4, 3, 1, 0]);
}

#[test]
fn a_litter_is_twelve_sound_and_different_terrains() {
    let grid = Grid::new(50, 50).unwrap();
    for kind in [breed::Kind::Map, breed::Kind::Formula] {
        let mut parents = Vec::new();
        for generation in 0..3 {
            let litter = breed::litter(kind, &parents, &grid, generation, 1);
            let programs: Vec<_> = litter.iter().map(|member| member.0.clone()).collect();
            assert!(programs.starts_with(&parents));
            assert_eq!(programs.iter().collect::<std::collections::HashSet<_>>().len(), 12);
            for (program, map) in &litter {
                assert!(map.extremes().non_finite == 0 && !map.extremes().is_flat());
                assert_eq!(
                    (program.has_generator(), &parse(&program.to_string())),
                    (kind == breed::Kind::Map, program)
                );
            }
            parents = programs[3..][..=generation as usize].into();
        }
    }
}

#[test]
#[cfg(feature = "cli")]
fn locked_patches_never_change_and_free_ones_change_more_as_they_grow_fewer() {
    use super::patchwork::Rates;
    let (random, parents): (_, [&[usize]; 2]) = (&mut Random::keyed(&[1]), [&[1; 16], &[2; 16]]);
    for (free, expected_rate) in [(16, 0.1), (8, 0.2), (2, 0.8), (1, 1.0)] {
        let locked: Vec<_> = (0..16).map(|slot| slot >= free).collect();
        let children: Vec<_> = (0..3000).map(|_| Rates::PAPER.child(&parents, &locked, 10_000, random)).collect();
        assert!(children.iter().all(|child| child[free..].iter().all(|&gene| gene == 1)));
        let share = |test: fn(usize) -> bool| {
            children.iter().flat_map(|child| &child[..free]).filter(|&&gene| test(gene)).count() as f64
                / (3000 * free) as f64
        };
        assert!(
            (share(|gene| gene > 2) - expected_rate).abs() < 0.02
                && (share(|gene| gene == 1) - share(|gene| gene == 2)).abs() < 0.02
        );
    }
}

#[test]
fn in_every_arena_each_base_reaches_each_site() {
    let rules =
        arena::Rules { size: 48, slope: 27.0, bases: 3, resources: 5, population: 16, generations: 30, seed: 1 };
    let front = finished(arena::Arenas { rules, population: Vec::new() }).answers().unwrap();
    assert!(front.len() >= 3);
    for arena in front {
        // One connected region holds them all.
        let region = parse(&arena.program.to_string())
            .render(&Grid::new(48, 48).unwrap(), 0)
            .unwrap()
            .accessible(27.0, crate::Stencil::Horn)
            .main_region();
        assert_eq!((arena.bases.len(), arena.resources.len()), (3, 5));
        assert!(arena.bases.iter().chain(&arena.resources).all(|site| region.contains(site.row, site.column)));
        assert!(arena.base_distance.is_finite() && arena.base_distance > 0.9);
    }
}
