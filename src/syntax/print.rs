//! Programs to text, in three notations that all parse back to the same bits.

use super::lexer::Logic;
use crate::program::{Node, Op, Program};
use std::borrow::Cow;
use std::fmt;

/// A way to write a program. The parser reads all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Notation {
    /// The thesis's form: `plus(sin(X),1.5)`
    #[default]
    Prefix,
    /// `sin(x) + 1.5`, where `/` and `^` are the protected operators
    Infix,
    /// As lil-gp prints: `(plus (sin X) 1.5)`
    Lisp,
}

/// A prefix that makes a name mean the built-in, whatever a file has defined.
pub const BUILT_IN: &str = "math.";
pub const LINE_WIDTH: usize = 100;
const DEEPEST_INDENT: usize = 48;
/// Larger programs are not indented, which could push their text past the size limit.
const MOST_NODES_TO_INDENT: usize = 20_000;

/// The shortest text that reads back as the same bits.
pub fn number(value: f64) -> String {
    let text = format!("{value:?}");
    match text.strip_suffix(".0") {
        Some(whole) if whole != "-0" => whole.into(),
        _ => text.to_lowercase(),
    }
}

/// One node of an expression as it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Node(Node),
    /// A definition or a parameter, and how many arguments it has.
    Name(String, usize),
    /// The same for a function of the prelude, or an operator that is spelled in a way of its own.
    BuiltIn(String, usize),
    Logic(Logic),
    /// The name of a file, without its quotes.
    File(String),
}

impl Item {
    pub fn number(&self) -> Option<f64> {
        if let Self::Node(Node { op: Op::Constant, value }) = self { Some(*value) } else { None }
    }

    pub fn op(&self) -> Option<Op> {
        if let Self::Node(node) = self { Some(node.op) } else { None }
    }

    /// With a prefix that makes it mean the built-in, if the file has defined its name.
    pub fn qualified(self, is_defined: impl Fn(&str) -> bool) -> Self {
        match &self {
            Self::Node(node) if !node.op.is_reserved() && is_defined(node.op.name()) => {
                Self::BuiltIn(format!("{BUILT_IN}{}", node.op.name()), node.op.arity())
            }
            _ => self,
        }
    }

    pub fn arity(&self) -> usize {
        match self {
            Self::Node(node) => node.op.arity(),
            Self::Name(_, arity) | Self::BuiltIn(_, arity) => *arity,
            Self::Logic(logic) => logic.arity(),
            Self::File(_) => 0,
        }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Or,
    And,
    Equality,
    Comparison,
    Sum,
    Product,
    Not,
    Sign,
    Power,
    Atom,
}

/// An infix operator's symbol, how tightly it binds, and how tightly its first and its other operands must.
fn symbol(item: &Item, notation: Notation) -> Option<(&'static str, [Binding; 3])> {
    use Binding::*;
    Some(match (item, notation) {
        (Item::Logic(logic), _) => match logic {
            Logic::Less => (" < ", [Comparison, Sum, Sum]),
            Logic::AtMost => (" <= ", [Comparison, Sum, Sum]),
            Logic::Greater => (" > ", [Comparison, Sum, Sum]),
            Logic::AtLeast => (" >= ", [Comparison, Sum, Sum]),
            Logic::Equal => (" == ", [Equality, Equality, Comparison]),
            Logic::Unequal => (" != ", [Equality, Equality, Comparison]),
            Logic::And => (" && ", [And, And, Equality]),
            Logic::Or => (" || ", [Or, Or, And]),
            Logic::Not => ("!", [Not, Not, Not]),
            Logic::Choice => (" ? ", [Choice, Or, Choice]),
        },
        (Item::Node(node), Notation::Infix) => match node.op {
            Op::Plus => (" + ", [Sum, Sum, Product]),
            Op::Minus => (" - ", [Sum, Sum, Product]),
            Op::Multiply => ("*", [Product, Product, Not]),
            Op::Divide => ("/", [Product, Product, Not]),
            Op::Power => ("^", [Power, Atom, Sign]),
            Op::Negative => ("-", [Sign, Sign, Sign]),
            _ => return None,
        },
        _ => return None,
    })
}

/// The text before, between and after a node's arguments.
struct Form {
    open: String,
    /// After the first argument, and after the others.
    separators: [&'static str; 2],
    close: &'static str,
    is_call: bool,
}

fn bare_form(item: &Item, notation: Notation) -> Form {
    let leaf = |open| Form { open, separators: [""; 2], close: "", is_call: false };
    let call = |open, separator| Form { open, separators: [separator; 2], close: ")", is_call: true };
    let name = match (item, notation, symbol(item, notation)) {
        (_, Notation::Lisp, Some((symbol, _))) => symbol.trim(),
        (_, _, Some((symbol, _))) if item.arity() == 1 => return leaf(symbol.into()),
        (_, _, Some((symbol, _))) => return Form { separators: [symbol, " : "], ..leaf(String::new()) },
        (Item::Name(name, _) | Item::BuiltIn(name, _), ..) => name,
        (Item::File(name), ..) if name.contains(['"', '“', '”']) => return leaf(format!("'{name}'")),
        (Item::File(name), ..) => return leaf(format!("\"{name}\"")),
        (Item::Node(node), ..) => match (node.op, notation) {
            (Op::Constant, _) => return leaf(number(node.value)),
            (Op::Shared, _) => return leaf(part_name(node.value as usize)),
            (Op::NoiseXy, Notation::Infix) => "myNoise(x, y)",
            (Op::NoiseXy, Notation::Lisp) => "(myNoise X Y)",
            (Op::X, Notation::Infix) => "x",
            (Op::Y, Notation::Infix) => "y",
            (op, _) => op.name(),
        },
        (Item::Logic(_), ..) => "",
    };
    match notation {
        _ if item.arity() == 0 => leaf(name.into()),
        Notation::Prefix => call(format!("{name}("), ","),
        Notation::Infix => call(format!("{name}("), ", "),
        Notation::Lisp => call(format!("({name} "), " "),
    }
}

/// Whether `item` needs brackets as the argument of `parent` at this position.
fn needs_brackets(item: &Item, notation: Notation, parent: &Item, position: usize) -> bool {
    let is_negative = item.number().is_some_and(f64::is_sign_negative);
    if notation == Notation::Lisp {
        // Or `(land -1 -2)` would be read as a subtraction.
        return is_negative && matches!(parent, Item::Name(..) | Item::BuiltIn(..));
    }
    let Some((_, wanted)) = symbol(parent, notation) else { return false };
    let own = symbol(item, notation).map_or(if is_negative { Binding::Sign } else { Binding::Atom }, |(_, own)| own[0]);
    // Without brackets, the sign would become part of the number.
    let would_merge = *parent == Item::Node(Op::Negative.into()) && item.number().is_some() && !is_negative;
    would_merge || own < wanted[1 + position.min(1)]
}

fn form(item: &Item, notation: Notation, parent: Option<&Open>) -> Form {
    let mut form = bare_form(item, notation);
    if parent.is_some_and(|parent| needs_brackets(item, notation, parent.item, parent.written)) {
        form.open.insert(0, '(');
        form.close = ")";
    }
    form
}

/// A node whose arguments are being written.
struct Open<'a> {
    item: &'a Item,
    form: Form,
    written: usize,
    indent: usize,
    one_a_line: bool,
}

struct Page {
    text: String,
    line_start: usize,
    width: usize,
}

impl Page {
    fn fits(&self, length: usize) -> bool {
        self.text.len() - self.line_start + length <= self.width
    }

    fn new_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n(' ', indent));
    }
}

/// The length of each item with its arguments, on one line.
fn lengths(items: &[Item], notation: Notation) -> Vec<usize> {
    let (mut lengths, mut stack) = (vec![0; items.len()], Vec::new());
    for (index, item) in items.iter().enumerate().rev() {
        let form = bare_form(item, notation);
        let arguments: usize = stack.drain(stack.len() - item.arity()..).sum();
        lengths[index] =
            form.open.len() + arguments + form.separators[0].len() * item.arity().saturating_sub(1) + form.close.len();
        stack.push(lengths[index]);
    }
    lengths
}

/// Leaves out of each call of a `chosen` operator its last arguments, as far as they are the defaults.
pub fn without_defaults(items: &[Item], chosen: fn(Op) -> bool) -> Cow<'_, [Item]> {
    if !items.iter().filter_map(Item::op).any(chosen) {
        return items.into();
    }
    let mut kept: Vec<_> = items.iter().cloned().map(Some).collect();
    // Working from the end, where each finished argument starts.
    let mut starts = Vec::new();
    for (index, item) in items.iter().enumerate().rev() {
        let last_first = starts.split_off(starts.len() - item.arity());
        starts.push(index);
        let Some(op) = item.op().filter(|&op| chosen(op)) else { continue };
        let defaults = op.rules().iter().rev().map(|rule| Some(Item::Node(Node::constant(rule.as_ref()?.default?))));
        let omitted =
            last_first.into_iter().zip(defaults).take_while(|(at, default)| Some(&items[*at]) == default.as_ref());
        for (count, (at, _)) in omitted.enumerate() {
            kept[index] = Some(Item::BuiltIn(op.name().into(), op.arity() - count - 1));
            kept[at] = None;
        }
    }
    kept.into_iter().flatten().collect()
}

/// `items` are in prefix order. Lines break only after a separator or before a `)`, where no new program can start.
pub fn print(items: &[Item], notation: Notation, width: usize) -> String {
    let items = &*without_defaults(items, Op::is_seeded_noise);
    let indents = width < usize::MAX && items.len() <= MOST_NODES_TO_INDENT;
    let lengths = if indents { lengths(items, notation) } else { vec![0; items.len()] };
    let mut page = Page { text: String::new(), line_start: 0, width };
    let mut stack: Vec<Open> = Vec::new();
    for (item, &length) in items.iter().zip(&lengths) {
        let form = form(item, notation, stack.last());
        let mut indent = 0;
        if let Some(parent) = stack.last() {
            let room = if parent.written > 0 { length.max(form.open.len()) } else { form.open.len() };
            let is_inner = parent.written > 0 || parent.form.is_call;
            indent = parent.indent;
            if parent.one_a_line || (is_inner && !page.fits(room)) {
                indent = if indents { (indent + 2).min(DEEPEST_INDENT) } else { 0 };
                page.new_line(indent);
            }
        }
        let one_a_line = indents && form.is_call && item.arity() > 1 && !page.fits(length);
        page.text.push_str(&form.open);
        stack.push(Open { item, form, written: 0, indent, one_a_line });
        while let Some(done) = stack.pop_if(|open| open.written == open.item.arity()) {
            if !done.form.close.is_empty() && !page.fits(0) {
                page.new_line(done.indent);
            }
            page.text.push_str(done.form.close);
            if let Some(parent) = stack.last_mut() {
                parent.written += 1;
                let is_more = parent.written < parent.item.arity();
                page.text.push_str(if is_more { parent.form.separators[parent.written.min(2) - 1] } else { "" });
            }
        }
    }
    page.text
}

fn part_name(number: usize) -> String {
    format!("part{}", number + 1)
}

impl Program {
    /// The program on one line, in the given notation.
    pub fn to_text(&self, notation: Notation) -> String {
        self.statements(notation, usize::MAX, None).join("; ")
    }

    pub(crate) fn to_wrapped_text(&self, notation: Notation, name: Option<&str>) -> String {
        self.statements(notation, LINE_WIDTH, name).join(";\n")
    }

    /// A definition for each shared part, and then the program itself.
    fn statements(&self, notation: Notation, width: usize, name: Option<&str>) -> Vec<String> {
        let trees: Vec<_> = self.trees().collect();
        let statement = |(number, tree): (usize, &&[Node])| {
            let name = if number + 1 < trees.len() { Some(part_name(number)) } else { name.map(String::from) };
            let item = |&node: &Node| match node.op {
                Op::Text => Item::File(self.files()[node.value as usize].to_string()),
                _ => Item::Node(node),
            };
            let items: Vec<_> = tree.iter().map(item).collect();
            name.map_or_else(String::new, |name| name + " = ") + &print(&items, notation, width)
        };
        trees.iter().enumerate().map(statement).collect()
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_text(Notation::Prefix))
    }
}
