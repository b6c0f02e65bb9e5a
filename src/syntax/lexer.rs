//! Text to tokens, forgiving what typesetting does to a program: odd spaces, dashes, ligatures and broken words.

use crate::program::Op;
use logos::Logos;
use std::ops::Range;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[\s\u{200B}-\u{200F}\u{2060}\u{FEFF}\u{AD}\x1A]+")]
pub enum Token {
    #[regex(r"[\p{Alphabetic}_][\p{Alphabetic}0-9_\u{AD}\u{200B}]*", |lexer| operator(lexer.slice()))]
    Name(Word),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−–‑]?[0-9]+)?", |lexer| number(lexer.slice()))]
    Number(f64),
    #[regex("[(（]")]
    Open,
    #[regex("[)）]")]
    Close,
    #[regex("[,，]")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[regex("[-−–—‐‑‒]")]
    Minus,
    #[regex("[*×·∗]")]
    Star,
    #[regex("[/÷∕]")]
    Slash,
    #[token("^")]
    #[token("**")]
    Caret,
    #[regex(r"#[^\r\n]*", allow_greedy = true)]
    Comment,
    Unexpected,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    Known(Op),
    Unknown,
}

impl Token {
    pub fn starts_value(self) -> bool {
        matches!(self, Self::Name(_) | Self::Number(_) | Self::Open)
    }

    pub fn is_infix(self) -> bool {
        matches!(self, Self::Plus | Self::Minus | Self::Star | Self::Slash | Self::Caret)
    }

    /// How it changes the number of open brackets.
    pub fn nesting(self) -> isize {
        isize::from(self == Self::Open) - isize::from(self == Self::Close)
    }
}

fn operator(name: &str) -> Word {
    let found = if name.is_ascii() {
        Op::from_name(name)
    } else {
        Op::from_name(&name.replace('ﬀ', "ff").replace(['\u{AD}', '\u{200B}'], ""))
    };
    found.map_or(Word::Unknown, Word::Known)
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.replace(['−', '–', '‑'], "-").parse().ok())
}

/// A file's tokens and where each stands. Comments are set aside.
#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub spans: Vec<Range<usize>>,
    pub comments: Vec<Range<usize>>,
}

impl Lexed {
    pub fn view<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        Tokens { text, kinds: &self.tokens, spans: &self.spans }
    }

    /// Removes the `s` of `fftGen(s, …)`, which one GenTP paper writes for the grid's size, if it was just read.
    fn drop_grid_size(&mut self, text: &str) -> bool {
        let is_size = matches!(self.tokens[..], [.., Token::Name(Word::Known(op)), Token::Open, Token::Name(Word::Unknown)]
            if op.is_generator() && text[self.spans[self.spans.len() - 1].clone()].eq_ignore_ascii_case("s"));
        if is_size {
            self.tokens.pop();
            self.spans.pop();
        }
        is_size
    }
}

/// A run of tokens, and the text that their spans index.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub text: &'a str,
    pub kinds: &'a [Token],
    pub spans: &'a [Range<usize>],
}

impl<'a> Tokens<'a> {
    pub fn slice(self, range: Range<usize>) -> Self {
        Self { text: self.text, kinds: &self.kinds[range.clone()], spans: &self.spans[range] }
    }

    pub fn len(self) -> usize {
        self.kinds.len()
    }

    /// The span of a token, or of the last one if `index` is past the end.
    pub fn span(self, index: usize) -> Range<usize> {
        self.spans.get(index).or(self.spans.last()).cloned().unwrap_or_default()
    }

    pub fn whole_span(self) -> Range<usize> {
        self.span(0).start..self.span(self.len()).end
    }

    pub fn source(self, index: usize) -> &'a str {
        &self.text[self.span(index)]
    }

    pub fn line_breaks_before(self, index: usize) -> bool {
        self.text[self.spans[index - 1].end..self.spans[index].start].contains(is_line_break)
    }
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\x0B' | '\x0C' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub fn lex(text: &str) -> Lexed {
    let mut lexed = Lexed::default();
    lexed.tokens.reserve(text.len().min(1 << 16) / 2);
    lexed.spans.reserve(text.len().min(1 << 16) / 2);
    // Whether each open bracket holds a call's arguments, where two numbers in a row can only be one broken number.
    let mut in_call = Vec::new();
    let mut lexer = Token::lexer(text);
    while let Some(token) = lexer.next() {
        let (mut token, mut span) = (token.unwrap_or(Token::Unexpected), lexer.span());
        let may_be_broken = match token {
            Token::Name(_) => true,
            Token::Number(_) => in_call.last() == Some(&true),
            _ => false,
        };
        if may_be_broken && let Some((whole, end)) = rejoin(text, token, &span) {
            lexer.bump(end - span.end);
            (token, span) = (whole, span.start..end);
        }
        match token {
            Token::Comment => {
                lexed.comments.push(span);
                continue;
            }
            Token::Open => {
                let follows_function =
                    matches!(lexed.tokens.last(), Some(Token::Name(Word::Known(op))) if op.arity() > 0);
                let is_lisp = in_call.last() == Some(&false) && matches!(lexed.tokens[..], [.., Token::Open, _]);
                in_call.push(follows_function && !is_lisp);
            }
            Token::Close => drop(in_call.pop()),
            Token::Name(Word::Unknown) if !text[span.end..].trim_start().starts_with('=') => {
                token = named_number(&text[span.clone()]).map_or(token, Token::Number);
            }
            _ => {}
        }
        if matches!(token, Token::Comma | Token::Close) && lexed.drop_grid_size(text) && token == Token::Comma {
            continue;
        }
        lexed.tokens.push(token);
        lexed.spans.push(span);
    }
    lexed
}

fn named_number(name: &str) -> Option<f64> {
    [("inf", f64::INFINITY), ("infinity", f64::INFINITY), ("nan", f64::NAN)]
        .into_iter()
        .find_map(|(spelling, value)| name.eq_ignore_ascii_case(spelling).then_some(value))
}

/// If a line break falls inside this name or number, the whole token and where it ends.
fn rejoin(text: &str, token: Token, span: &Range<usize>) -> Option<(Token, usize)> {
    let rest = &text[span.end..];
    if rest.starts_with(['(', ')', ',']) {
        return None;
    }
    let is_name = matches!(token, Token::Name(_));
    let lead = if is_name {
        rest.strip_prefix(['-', '‐'])
    } else {
        ["e-", "e+", "e"].iter().find_map(|e| rest.strip_prefix(e))
    };
    let gap = lead.unwrap_or(rest);
    let after = gap.trim_start();
    if !gap[..gap.len() - after.len()].contains(is_line_break) {
        return None;
    }
    let (start, head) = (text.len() - after.len(), &text[span.clone()]);
    if is_name {
        let tail = after.split(|c: char| !c.is_ascii_alphabetic()).next().filter(|tail| !tail.is_empty())?;
        let whole = operator(&format!("{head}{tail}"));
        return (whole != Word::Unknown).then_some((Token::Name(whole), start + tail.len()));
    }
    let head = &text[span.start..text.len() - gap.len()];
    let is_numeral = |c: char| c.is_ascii_digit() || matches!(c, '.' | 'e' | 'E' | '-' | '+');
    let longest = after.chars().take(400).take_while(|&c| is_numeral(c)).count();
    let (value, length) = (1..=longest).rev().find_map(|n| Some((number(&format!("{head}{}", &after[..n]))?, n)))?;
    // Two whole numbers are more likely a missing comma.
    (head.contains(['.', 'e', 'E']) || after.starts_with('.')).then_some((Token::Number(value), start + length))
}
