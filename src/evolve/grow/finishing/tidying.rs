//! Makes a winner short and plain. Its heights do not change, and nor does anything that a person named.

use crate::error::Result;
use crate::evolve::grow::grammar::{Part, stem};
use crate::genome::{Definition, Genome};

/// With a header and a line of settings, that is under 30.
const MOST_LINES: usize = 27;

/// The part and the number of the grammar that a named number was made from, and its place among that part's numbers.
fn origin(definition: &Definition) -> Option<(&'static Part, usize)> {
    let (part, number) = stem(definition.name.as_deref()?).split_once('_')?;
    let part = Part::named(part)?;
    Some((part, part.numbers.iter().position(|own| own.name.as_deref() == Some(number))?))
}

/// Writes the numbers that tell least of the looks into the formulas that use them.
fn shorten(genome: &mut Genome, is_ours: &dyn Fn(&Definition) -> bool) -> Result<()> {
    while genome.to_string().lines().count() > MOST_LINES {
        let numbers =
            genome.definitions.iter().enumerate().filter(|(_, own)| is_ours(own) && own.tree.number().is_some());
        let Some((index, _)) =
            numbers.filter_map(|(index, own)| Some((index, origin(own)?.1))).max_by_key(|&(_, rank)| rank)
        else {
            break;
        };
        let Definition { name, tree, .. } = genome.definitions.remove(index);
        genome.substitute(&name.unwrap_or_default(), &tree)?;
    }
    Ok(())
}

/// Names each part as the grammar does, with a digit only where there are two, and each number after its part.
fn rename(genome: &mut Genome, is_ours: &dyn Fn(&Definition) -> bool) {
    let is_from_the_grammar = |own: &Definition| is_ours(own) && (Part::of(own).is_some() || origin(own).is_some());
    let ours: Vec<_> =
        (0..genome.definitions.len()).filter(|&index| is_from_the_grammar(&genome.definitions[index])).collect();
    let old = genome.clone();
    for &index in &ours {
        genome.rename(index, &genome.unused_name("unnamed"));
    }
    for &index in &ours {
        if let Some(part) = Part::of(&old.definitions[index]) {
            genome.rename(index, &genome.unused_name(&part.name));
        }
    }
    let uses = old.uses();
    for &index in &ours {
        let Some((part, number)) = origin(&old.definitions[index]) else { continue };
        let user = uses.iter().position(|uses| uses.iter().any(|&(_, used)| used == index));
        let user =
            user.and_then(|user| genome.definitions[user].name.as_deref()).filter(|user| stem(user) == part.name);
        let name =
            format!("{}_{}", user.unwrap_or(&part.name), part.numbers[number].name.as_deref().unwrap_or_default());
        genome.rename(index, &genome.unused_name(&name));
    }
}

/// Puts each number just above the first definition that uses it.
fn gather(genome: &mut Genome, is_ours: &dyn Fn(&Definition) -> bool) {
    let uses = genome.uses();
    let first_user = |index: usize| uses.iter().position(|uses| uses.iter().any(|&(_, used)| used == index));
    let place =
        |index: usize, own: &Definition| first_user(index).filter(|_| is_ours(own) && own.tree.number().is_some());
    let mut numbered: Vec<_> = std::mem::take(&mut genome.definitions).into_iter().enumerate().collect();
    numbered.sort_by_key(|(index, own)| place(*index, own).unwrap_or(*index));
    genome.definitions = numbered.into_iter().map(|(_, definition)| definition).collect();
}

pub fn tidy(genome: &mut Genome, kept: &[String]) -> Result<()> {
    let is_ours = |definition: &Definition| definition.name.as_ref().is_some_and(|name| !kept.contains(name));
    shorten(genome, &is_ours)?;
    gather(genome, &is_ours);
    rename(genome, &is_ours);
    for definition in
        genome.definitions.iter_mut().filter(|definition| is_ours(definition) && !definition.comment().is_empty())
    {
        *definition = definition.clone().commented(definition.comment());
    }
    Ok(())
}
