//! Programs to text, in three notations that all parse back to the same bits.

use crate::program::{Node, Op, Program};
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

const LINE_WIDTH: usize = 100;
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

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// An infix operator's symbol, how tightly it binds, and how tightly its two operands must.
fn symbol(op: Op) -> Option<(&'static str, [Binding; 3])> {
    use Binding::*;
    Some(match op {
        Op::Plus => (" + ", [Sum, Sum, Product]),
        Op::Minus => (" - ", [Sum, Sum, Product]),
        Op::Multiply => ("*", [Product, Product, Sign]),
        Op::Divide => ("/", [Product, Product, Sign]),
        Op::Power => ("^", [Power, Atom, Sign]),
        Op::Negative => ("", [Sign, Sign, Sign]),
        _ => return None,
    })
}

fn binding(node: Node) -> Binding {
    let is_negative = node.op == Op::Constant && node.value.is_sign_negative();
    symbol(node.op).map_or(if is_negative { Binding::Sign } else { Binding::Atom }, |(_, bindings)| bindings[0])
}

/// The text before, between and after a node's arguments.
struct Form {
    open: String,
    separator: &'static str,
    close: &'static str,
    is_call: bool,
}

fn form(node: Node, notation: Notation, parent: Option<(Op, usize)>) -> Form {
    let (op, name) = (node.op, node.op.name());
    let leaf = |open| Form { open, separator: "", close: "", is_call: false };
    let call = |open, separator| Form { open, separator, close: ")", is_call: true };
    let mut form = match (op, notation) {
        (Op::Constant, _) => leaf(number(node.value)),
        (Op::NoiseXy, Notation::Infix) => leaf("myNoise(x, y)".into()),
        (Op::NoiseXy, Notation::Lisp) => leaf("(myNoise X Y)".into()),
        (Op::X | Op::Y, Notation::Infix) => leaf(name.to_lowercase()),
        _ if op.arity() == 0 => leaf(name.into()),
        (_, Notation::Prefix) => call(format!("{name}("), ","),
        (_, Notation::Lisp) => call(format!("({name} "), " "),
        (Op::Negative, Notation::Infix) => leaf("-".into()),
        (_, Notation::Infix) => match symbol(op) {
            Some((separator, _)) => Form { separator, ..leaf(String::new()) },
            None => call(format!("{name}("), ", "),
        },
    };
    if notation == Notation::Infix
        && let Some((parent, position)) = parent
        && let Some((_, bindings)) = symbol(parent)
    {
        // Without brackets, the sign would become part of the number.
        let would_merge = parent == Op::Negative && op == Op::Constant && binding(node) == Binding::Atom;
        if would_merge || binding(node) < bindings[1 + position] {
            form.open.insert(0, '(');
            form.close = ")";
        }
    }
    form
}

/// A node whose arguments are being written.
struct Open {
    op: Op,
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

/// Lines break only after a separator or before a `)`, where no new program can start.
fn print(program: &Program, notation: Notation, width: usize) -> String {
    let mut lengths = vec![0; program.node_count()];
    let indents = width < usize::MAX && program.node_count() <= MOST_NODES_TO_INDENT;
    if indents {
        program.fold(|index, node, arguments: &[usize]| {
            let form = form(node, notation, None);
            let separators = form.separator.len() * arguments.len().saturating_sub(1);
            lengths[index] = form.open.len() + arguments.iter().sum::<usize>() + separators + form.close.len();
            lengths[index]
        });
    }
    let mut page = Page { text: String::new(), line_start: 0, width };
    let mut stack: Vec<Open> = Vec::new();
    for (&node, &length) in program.nodes().iter().zip(&lengths) {
        let form = form(node, notation, stack.last().map(|parent| (parent.op, parent.written)));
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
        let one_a_line = indents && form.is_call && node.op.arity() > 1 && !page.fits(length);
        page.text.push_str(&form.open);
        stack.push(Open { op: node.op, form, written: 0, indent, one_a_line });
        while let Some(done) = stack.pop_if(|open| open.written == open.op.arity()) {
            if !done.form.close.is_empty() && !page.fits(0) {
                page.new_line(done.indent);
            }
            page.text.push_str(done.form.close);
            if let Some(parent) = stack.last_mut() {
                parent.written += 1;
                page.text.push_str(if parent.written < parent.op.arity() { parent.form.separator } else { "" });
            }
        }
    }
    page.text
}

impl Program {
    /// The program on one line, in the given notation.
    pub fn to_text(&self, notation: Notation) -> String {
        print(self, notation, usize::MAX)
    }

    pub(crate) fn to_wrapped_text(&self, notation: Notation) -> String {
        print(self, notation, LINE_WIDTH)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_text(Notation::Prefix))
    }
}
