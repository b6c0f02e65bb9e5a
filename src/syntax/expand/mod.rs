//! Turns statements with names, conditions and derivatives into programs that have only operators.
//!
//! Each statement becomes a term of one graph, once. A call fills in a copy of its function's terms, so nothing
//! recurses, however long a chain of definitions is.

mod builder;
mod logic;
pub mod surprises;
mod template;

pub use template::{Function, Library, Rules};

use super::lexer::{Binding, Owner};
use super::tree::{self, Kind, Tree};
use crate::error::{Diagnostic, Error, Result};
use crate::program::{Id, Node, Op, Program, Term};
use builder::Builder;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use template::{Template, parameter};

/// What expanding a statement found to say about it.
#[derive(Default)]
pub struct Remarks {
    pub warnings: Vec<Diagnostic>,
    /// These do not apply in a program with a generator, where powers have another meaning.
    pub of_powers: Vec<Diagnostic>,
}

pub struct Expander {
    builder: Builder,
    library: Library,
    /// The term of each statement so far, by its number.
    bodies: FxHashMap<usize, Id>,
    /// Those of them that have been called with arguments.
    templates: FxHashMap<usize, Template>,
    generators: usize,
    /// The names of images, and the place of each among them.
    files: Vec<Arc<str>>,
    file_numbers: FxHashMap<Arc<str>, usize>,
}

impl Expander {
    /// For a file of this many tokens.
    pub fn new(library: Library, tokens: usize) -> Self {
        let (bodies, templates, files, file_numbers) = Default::default();
        Self { builder: Builder::new(library, tokens), library, bodies, templates, generators: 0, files, file_numbers }
    }

    /// Expands statement `number`. Every definition that it uses must have been expanded.
    pub fn expand(
        &mut self,
        number: usize,
        tree: &Tree,
        root: tree::Id,
        remarks: &mut Remarks,
    ) -> std::result::Result<(), Diagnostic> {
        let mut ids: Vec<Id> = Vec::with_capacity(tree.branches.len());
        for branch in &tree.branches {
            let (at, arguments) =
                (branch.at as usize, tree.arguments(branch).iter().map(|&index| ids[index]).collect::<Vec<_>>());
            let kind = match branch.kind {
                Kind::Node(node) if node.op == Op::Text => Kind::Node(self.file(tree.tokens.unquoted(at))),
                other => other,
            };
            ids.push(self.branch(kind, &arguments).map_err(|error| error.at(tree.tokens.span(at)))?);
            match (branch.kind, &arguments[..]) {
                (Kind::Node(node), &[base, exponent]) if node.op == Op::Power => {
                    remarks.of_powers.extend(surprises::of_power(&self.builder, tree.tokens, at, base, exponent));
                }
                (Kind::Node(node), &[_, _, roughness]) if matches!(node.op, Op::Fbm | Op::Ridged) => {
                    remarks.warnings.extend(surprises::of_roughness(&self.builder, tree.tokens, at, roughness));
                }
                _ => {}
            }
        }
        self.bodies.insert(number, ids[root]);
        Ok(())
    }

    fn file(&mut self, name: &str) -> Node {
        let number = *self.file_numbers.entry(name.into()).or_insert_with_key(|name| {
            self.files.push(name.clone());
            self.files.len() - 1
        });
        Node { op: Op::Text, value: number as f64 }
    }

    fn branch(&mut self, kind: Kind, arguments: &[Id]) -> Result<Id> {
        match kind {
            Kind::Node(node) => {
                self.generators += usize::from(node.op.is_generator());
                self.builder.make(Term::new(node.occurring_at(self.generators), arguments))
            }
            Kind::Logic(logic) => self.builder.logic(logic, arguments),
            Kind::Step => self.builder.step(arguments[0], arguments[1]),
            Kind::Bound(Binding { owner, index, arity }) => match (owner, index as usize) {
                (Owner::Parameters, index) => self.builder.make(parameter(index)),
                (Owner::Prelude, index) => self.builder.fill(&(self.library.prelude)()[index].template, arguments),
                (Owner::File, number) => self.call(number, arity > 0, arguments),
            },
        }
    }

    /// The arguments are a function's own, or else the coordinates to read a definition at.
    fn call(&mut self, number: usize, is_function: bool, arguments: &[Id]) -> Result<Id> {
        let body = self.bodies[&number];
        let unchanged =
            |index: usize| if is_function { parameter(index) } else { Term::new([Op::X, Op::Y][index], &[]) };
        if arguments.iter().enumerate().all(|(index, &id)| self.builder.term(id) == unchanged(index)) {
            return Ok(body);
        }
        if !self.templates.contains_key(&number) {
            self.templates
                .insert(number, if is_function { self.builder.function(body) } else { self.builder.moved(body)? });
        }
        self.builder.fill(&self.templates[&number], arguments)
    }

    /// The program of an expanded statement. If it is a function, its two parameters are the coordinates.
    pub fn program(&mut self, number: usize, is_function: bool) -> Result<Program> {
        let coordinates = [self.builder.call(Op::X, &[])?, self.builder.call(Op::Y, &[])?];
        let root = self.call(number, is_function, &coordinates)?;
        Ok(Program::sharing(root, |id| self.builder.term(id)).naming(&self.files))
    }

    pub fn derivative(mut self, program: &Program, along: Op) -> Result<Program> {
        let root = program.fold(|index, node, arguments: &[Option<Id>]| {
            let arguments = arguments.iter().copied().collect::<Option<Vec<_>>>()?;
            self.builder.make(Term::new(node.occurring_at(index), &arguments)).ok()
        });
        let root = self.builder.call(along, &[root.ok_or_else(|| Error::new("the program is too large"))?])?;
        Ok(Program::sharing(root, |id| self.builder.term(id)).naming(program.files()))
    }

    /// An expanded statement, for calls from any other file.
    pub fn export(&self, number: usize) -> Template {
        Template::of(self.bodies[&number], |id| self.builder.term(id))
    }

    /// The rule for the derivative of an expanded function of this many parameters.
    pub fn export_derivative(&mut self, number: usize, arity: usize, rules: &Rules) -> Result<Template> {
        let mut slopes = FxHashMap::default();
        for index in 0..arity {
            slopes.insert(self.builder.make(parameter(index))?, self.builder.make(parameter(arity + index))?);
        }
        let root = self.builder.differentiate(self.bodies[&number], &mut slopes, rules)?;
        Ok(Template::of(root, |id| self.builder.term(id)))
    }
}
