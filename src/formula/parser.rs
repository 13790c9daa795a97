//! The grammar, by recursive descent. From loosest to tightest: sum, product, sign, power.

use super::FormulaError;
use super::function::Function;
use super::lexer::{Kind, Token, tokens};

const DEEPEST_NESTING: usize = 64;

/// Sums and products are flat lists, so only real nesting makes the tree deep.
#[derive(Clone, Debug, PartialEq)]
pub enum Syntax {
    Number(f64),
    Name {
        name: String,
        position: usize,
    },
    Negative(Box<Syntax>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Syntax)>),
    /// Factors, each with whether it divides.
    Product(Vec<(bool, Syntax)>),
    Power(Box<Syntax>, Box<Syntax>),
    Call(Function, Box<Syntax>),
}

pub struct Parsed {
    pub syntax: Syntax,
    /// Where text like `p/2m` or `1/2q` could be read two ways.
    pub doubtful_divisions: Vec<usize>,
}

type Parse = Result<Syntax, FormulaError>;

struct Parser {
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    inside_bars: bool,
    doubtful_divisions: Vec<usize>,
}

pub fn parse(text: &str) -> Result<Parsed, FormulaError> {
    parse_after(text, 0)
}

/// Parses the text from character `start` on. Positions still count from its beginning.
pub fn parse_after(text: &str, start: usize) -> Result<Parsed, FormulaError> {
    let blanked: String = text.chars().enumerate().map(|(index, c)| if index < start { ' ' } else { c }).collect();
    let mut parser =
        Parser { tokens: tokens(&blanked)?, next: 0, depth: 0, inside_bars: false, doubtful_divisions: vec![] };
    let syntax = parser.sum()?;
    if parser.peek().kind != Kind::End {
        return Err(parser.expected("+ − * / ^ or the end"));
    }
    Ok(Parsed { syntax, doubtful_divisions: parser.doubtful_divisions })
}

/// The name as a formula would know it, so that `k_1` and `k₁` are both `k1`.
pub fn sole_name(text: &str) -> Option<String> {
    let Syntax::Name { name, .. } = parse(text).ok()?.syntax else { return None };
    Some(name)
}

fn joined(mut parts: Vec<(bool, Syntax)>, join: fn(Vec<(bool, Syntax)>) -> Syntax) -> Syntax {
    if parts.len() == 1 { parts.remove(0).1 } else { join(parts) }
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next]
    }

    fn accept(&mut self, symbol: char) -> bool {
        let found = self.peek().kind == Kind::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> FormulaError {
        let found = match &self.peek().kind {
            Kind::Number(_) => "not another number".into(),
            Kind::Name(name) => format!("not “{name}”"),
            Kind::Symbol(symbol) => format!("not “{symbol}”"),
            Kind::End => "but the text ends".into(),
        };
        FormulaError::at(self.peek().position, format!("expected {what}, {found}"))
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Parse) -> Parse {
        if self.depth == DEEPEST_NESTING {
            return Err(FormulaError::at(
                self.peek().position,
                format!("nesting may be {DEEPEST_NESTING} deep at most"),
            ));
        }
        self.depth += 1;
        let syntax = inner(self);
        self.depth -= 1;
        syntax
    }

    fn sum(&mut self) -> Parse {
        let mut terms = vec![(false, self.product()?)];
        loop {
            let subtracted = self.accept('-');
            if !subtracted && !self.accept('+') {
                return Ok(joined(terms, Syntax::Sum));
            }
            terms.push((subtracted, self.product()?));
        }
    }

    /// Whether a factor follows with no `*` before it.
    fn juxtaposed(&self) -> bool {
        match self.peek().kind {
            Kind::Name(_) | Kind::Symbol('(' | '√') => true,
            Kind::Symbol('|') => !self.inside_bars,
            _ => false,
        }
    }

    fn product(&mut self) -> Parse {
        let mut factors = vec![(false, self.signed()?)];
        loop {
            let divides = self.accept('/');
            if !divides && !self.accept('*') && !self.juxtaposed() {
                return Ok(joined(factors, Syntax::Product));
            }
            let factor = self.signed()?;
            let doubtful = divides && self.juxtaposed() && !self.peek().spaced;
            // As in print: 1/2q² is half of q², but p²/2m divides by 2m.
            let is_fraction = factor.is_number() && factors.last().is_some_and(|(_, last)| last.is_number());
            factors.push((divides, factor));
            if doubtful {
                self.doubtful_divisions.push(self.peek().position);
                while !is_fraction && self.juxtaposed() && !self.peek().spaced {
                    factors.push((true, self.power()?));
                }
            }
        }
    }

    fn signed(&mut self) -> Parse {
        if self.accept('-') {
            return Ok(Syntax::Negative(Box::new(self.nested(Self::signed)?)));
        }
        if self.accept('+') { self.nested(Self::signed) } else { self.power() }
    }

    fn power(&mut self) -> Parse {
        let base = self.atom()?;
        if !self.accept('^') {
            return Ok(base);
        }
        Ok(Syntax::Power(Box::new(base), Box::new(self.nested(Self::signed)?)))
    }

    fn atom(&mut self) -> Parse {
        let Token { kind, position, .. } = self.peek().clone();
        if !matches!(kind, Kind::Number(_) | Kind::Name(_) | Kind::Symbol('(' | '|' | '√')) {
            return Err(self.expected("a number, a name or “(”"));
        }
        self.next += 1;
        match kind {
            Kind::Number(value) => Ok(Syntax::Number(value)),
            Kind::Name(name) => match Function::named(&name) {
                Some(function) => self.call(function),
                None => self.name(name, position),
            },
            Kind::Symbol('√') => Ok(Syntax::Call(Function::Sqrt, Box::new(self.nested(Self::atom)?))),
            Kind::Symbol('|') => Ok(Syntax::Call(Function::Abs, Box::new(self.enclosed('|')?))),
            _ => self.enclosed(')'),
        }
    }

    fn name(&mut self, name: String, position: usize) -> Parse {
        let is_word = name.chars().filter(|c| c.is_alphabetic()).count() > 2;
        if is_word && self.peek().kind == Kind::Symbol('(') && !self.peek().spaced {
            let message = format!(
                "expected a function such as sqrt, exp, log, sin or cosh, not “{name}”; if that is a parameter, write {name}*(…)"
            );
            return Err(FormulaError::at(position, message));
        }
        Ok(if name.eq_ignore_ascii_case("pi") {
            Syntax::Number(std::f64::consts::PI)
        } else {
            Syntax::Name { name, position }
        })
    }

    fn enclosed(&mut self, close: char) -> Parse {
        let outside = std::mem::replace(&mut self.inside_bars, close == '|');
        let inner = self.nested(Self::sum)?;
        self.inside_bars = outside;
        if self.accept(close) { Ok(inner) } else { Err(self.expected(&format!("“{close}”"))) }
    }

    /// sin(q), sin 2q or sin²q.
    fn call(&mut self, function: Function) -> Parse {
        let exponent = if self.accept('^') { Some(self.nested(Self::atom)?) } else { None };
        let argument = if self.accept('(') { self.enclosed(')')? } else { self.nested(Self::bare_argument)? };
        let call = Syntax::Call(function, Box::new(argument));
        Ok(match exponent {
            Some(exponent) => Syntax::Power(Box::new(call), Box::new(exponent)),
            None => call,
        })
    }

    fn bare_argument(&mut self) -> Parse {
        let mut factors = vec![(false, self.power()?)];
        while !self.peek().spaced && matches!(&self.peek().kind, Kind::Name(name) if Function::named(name).is_none()) {
            factors.push((false, self.power()?));
        }
        Ok(joined(factors, Syntax::Product))
    }
}

impl Syntax {
    fn is_number(&self) -> bool {
        match self {
            Syntax::Negative(inner) => inner.is_number(),
            other => matches!(other, Syntax::Number(_)),
        }
    }

    /// Calls `visit` with each name and its position, from left to right.
    pub fn for_each_name<'a>(&'a self, visit: &mut dyn FnMut(&'a str, usize)) {
        match self {
            Syntax::Number(_) => {}
            Syntax::Name { name, position } => visit(name, *position),
            Syntax::Negative(inner) | Syntax::Call(_, inner) => inner.for_each_name(visit),
            Syntax::Sum(parts) | Syntax::Product(parts) => parts.iter().for_each(|(_, part)| part.for_each_name(visit)),
            Syntax::Power(base, exponent) => [base, exponent].iter().for_each(|part| part.for_each_name(visit)),
        }
    }
}
