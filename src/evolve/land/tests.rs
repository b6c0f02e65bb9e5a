use super::design::Design;
use super::drafting;
use super::landforms::{LANDFORMS, named};
use crate::evolve::Settings;
use crate::genome::Genome;
use crate::math::random::Random;
use crate::terrain::Terrain;

#[test]
fn a_recipes_numbers_keep_to_their_ranges_and_its_comments_to_their_column() {
    let recipe = Genome::read("a = 1     # Evenly [1 to 2]\nb = 2     # By ratios [1 to 100]\nc = 3     # Fixed\n");
    assert_eq!(
        Design { landform: 0, places: vec![0.5; 2], seed: 1 }.apply(recipe).to_string(),
        "a = 1.5   # Evenly [1 to 2]\nb = 10    # By ratios [1 to 100]\nc = 3     # Fixed\n"
    );
}

#[test]
fn every_recipe_is_one_short_terrain_with_no_warning() {
    for (landform, endless) in (0..LANDFORMS.len()).flat_map(|landform| [(landform, false), (landform, true)]) {
        let settings = Settings { endless, origin: [-70.0, 5.0], ..Settings::land() };
        let recipe = drafting::recipe(&LANDFORMS[landform], "it", &settings, None).unwrap();
        for (knob, range) in recipe.knobs() {
            assert!((range.0[0]..=range.0[1]).contains(&recipe.definitions[knob].value().unwrap()), "{recipe}");
        }
        let text = Design::draw(0, &recipe, &mut Random::keyed(&[1])).apply(recipe).to_string();
        let terrain: Terrain = text.parse().unwrap_or_else(|error| panic!("{text}{error}"));
        assert!(text.lines().count() < 32 && crate::syntax::only_outcome(&text).warnings.is_empty(), "{text}");
        assert_eq!((terrain.name(), terrain.program().has_board()), (Some("it"), !endless));
    }
}

#[test]
fn landforms_are_known_in_the_singular_and_the_plural() {
    assert_eq!(["Mountain", "volcanoes", "mesa", "moon"].map(named), [Some(0), Some(4), Some(3), None]);
}

#[test]
fn every_recipe_takes_every_part_of_a_brief() {
    for (landform, sketch) in
        LANDFORMS.iter().flat_map(|landform| [(landform, None), (landform, Some("a b.png".to_string()))])
    {
        let site = vec![[2.0, 2.0, 0.5], [-7.0, 1.0, 1.0]];
        let settings = Settings { height: Some(0.4), water: Some(20.0), site, sketch, ..Settings::land() };
        let recipe = drafting::recipe(landform, "it", &settings, Some([0.0, 1.0])).unwrap();
        let text = Design::draw(0, &recipe, &mut Random::keyed(&[1])).apply(recipe).to_string();
        let terrain: Terrain = text.parse().unwrap_or_else(|error| panic!("{text}{error}"));
        assert_eq!(terrain.program().uses(crate::program::Op::Image), settings.sketch.is_some());
    }
}
