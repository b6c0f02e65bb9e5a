//! Keeps `grammar/terrain.ebnf` true, by reading it and comparing it with the parser.

use crate::math::random::Random;
use crate::program::{Op, Program};
use crate::syntax::parse_file;
use std::collections::{BTreeSet, HashMap};
use std::iter::Peekable;

enum Rule {
    Word(String),
    Named(String),
    Sequence(Vec<Rule>),
    Choice(Vec<Rule>),
    Optional(Box<Rule>),
    Repeated(Box<Rule>),
}

type Symbols = Peekable<std::vec::IntoIter<String>>;

fn symbols(mut text: &str) -> Symbols {
    let mut symbols = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            '(' if text.starts_with("(*") => text.find("*)").unwrap() + 2,
            '"' | '?' => text[1..].find(first).unwrap() + 2,
            'a'..='z' => text.find(|c: char| !c.is_ascii_lowercase() && c != '_').unwrap(),
            _ => 1,
        };
        symbols.extend((!first.is_whitespace() && !text.starts_with("(*")).then(|| text[..length].to_string()));
        text = &text[length..];
    }
    symbols.into_iter().peekable()
}

fn separated(symbols: &mut Symbols, separator: &str, item: fn(&mut Symbols) -> Rule) -> Vec<Rule> {
    let mut items = vec![item(symbols)];
    while symbols.next_if_eq(separator).is_some() {
        items.push(item(symbols));
    }
    items
}

/// Also takes the bracket or `;` that ends it.
fn choice(symbols: &mut Symbols) -> Rule {
    let options = separated(symbols, "|", |symbols| Rule::Sequence(separated(symbols, ",", primary)));
    symbols.next();
    Rule::Choice(options)
}

fn primary(symbols: &mut Symbols) -> Rule {
    match symbols.next().unwrap().as_str() {
        "(" => choice(symbols),
        "[" => Rule::Optional(choice(symbols).into()),
        "{" => Rule::Repeated(choice(symbols).into()),
        special if special.starts_with('?') => {
            Rule::Word(if special.contains("decimal") { "0.5" } else { "hills" }.into())
        }
        word if word.starts_with('"') => Rule::Word(word.trim_matches('"').into()),
        name => Rule::Named(name.into()),
    }
}

struct Grammar(HashMap<String, Rule>);

impl Grammar {
    fn read() -> Self {
        let mut symbols = symbols(include_str!("../../../grammar/terrain.ebnf"));
        Self(std::iter::from_fn(|| Some((symbols.next()?, symbols.next().map(|_| choice(&mut symbols))?))).collect())
    }

    /// Past about 25 words it takes the first option, which ends the sentence.
    fn generate<'a>(&'a self, rule: &'a Rule, random: &mut Random, words: &mut Vec<&'a str>) {
        match rule {
            Rule::Word(word) => words.push(word),
            Rule::Named(name) => self.generate(&self.0[name], random, words),
            Rule::Sequence(parts) => parts.iter().for_each(|part| self.generate(part, random, words)),
            Rule::Choice(options) => {
                self.generate(&options[if words.len() > 25 { 0 } else { random.below(options.len()) }], random, words)
            }
            Rule::Optional(part) | Rule::Repeated(part) if words.len() <= 25 && random.chance(0.3) => {
                self.generate(part, random, words)
            }
            _ => {}
        }
    }

    /// Every place where a match of `rule` can end, given the places where it can start.
    fn ends(&self, rule: &Rule, words: &[&str], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match rule {
            _ if starts.is_empty() => BTreeSet::new(),
            Rule::Word(word) => {
                starts.iter().filter(|&&at| words.get(at) == Some(&word.as_str())).map(|at| at + 1).collect()
            }
            Rule::Named(name) => self.ends(&self.0[name], words, starts),
            Rule::Sequence(parts) => parts.iter().fold(starts.clone(), |starts, part| self.ends(part, words, &starts)),
            Rule::Choice(options) => options.iter().flat_map(|option| self.ends(option, words, starts)).collect(),
            Rule::Optional(part) => starts | &self.ends(part, words, starts),
            Rule::Repeated(part) => starts | &self.ends(rule, words, &self.ends(part, words, starts)),
        }
    }

    fn sentence(&self, rule: &str, random: &mut Random) -> Vec<&str> {
        let mut words = Vec::new();
        self.generate(&self.0[rule], random, &mut words);
        words
    }
}

#[test]
fn every_sentence_parses_and_every_operator_appears() {
    let (grammar, mut random, mut seen) = (Grammar::read(), Random::keyed(&[1]), BTreeSet::new());
    for _ in 0..3000 {
        let statements = [(); 2].map(|()| grammar.sentence("statement", &mut random));
        let text = statements.each_ref().map(|words| words.join(" ")).join(";");
        let parsed = parse_file(&text);
        assert!(parsed.len() == 2 && parsed.iter().all(|statement| statement.program.is_ok()), "{text}");
        seen.extend(statements.concat());
    }
    for op in Op::named() {
        assert!(op.description().aliases.iter().chain([&op.name()]).all(|name| seen.contains(name)), "{op:?}");
    }
}

#[test]
fn the_grammar_and_the_parser_agree_on_damaged_sentences() {
    let (grammar, mut random, mut verdicts) = (Grammar::read(), Random::keyed(&[2]), [0; 2]);
    for _ in 0..6000 {
        let mut words = grammar.sentence("program", &mut random);
        let at = random.below(words.len());
        words.splice(
            at..at + random.below(2),
            random.pick(&[&[][..], &["("], &[")"], &[","], &["-"], &["^"], &["X"], &["0.5"], &["sin"]]).to_vec(),
        );
        // The ranges of generators' numbers are not in the grammar.
        if !words.iter().filter_map(|word| Op::from_name(word)).any(|op| op.is_generator() && op.arity() > 0) {
            let is_sentence = grammar.ends(&grammar.0["program"], &words, &[0].into()).contains(&words.len());
            assert_eq!(Program::parse(&words.join(" ")).is_ok(), is_sentence, "{}", words.join(" "));
            verdicts[usize::from(is_sentence)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}
