//! Splits a formula into tokens, and folds the many ways to write a symbol into one.

use super::FormulaError;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(f64),
    Name(String),
    Symbol(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub position: usize,
    /// Whether space comes before it, which tells `p/2m` from `p/2 m`.
    pub spaced: bool,
}

fn digit_in(digits: &str, c: char) -> Option<char> {
    digits.chars().position(|digit| digit == c).and_then(|value| char::from_digit(value as u32, 10))
}

fn superscript_digit(c: char) -> Option<char> {
    digit_in("⁰¹²³⁴⁵⁶⁷⁸⁹", c)
}

fn index_digit(c: char) -> Option<char> {
    digit_in("0123456789", c).or_else(|| digit_in("₀₁₂₃₄₅₆₇₈₉", c))
}

/// Latin and Greek letters, except π, which always stands alone.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (matches!(c, 'Α'..='Ρ' | 'Σ'..='Ω' | 'α'..='ω' | 'ϕ' | 'ϵ' | 'µ') && c != 'π')
}

fn symbol(c: char) -> Option<char> {
    match c {
        '+' | '^' | '(' | ')' | '|' | '=' | '√' => Some(c),
        '-' | '−' | '–' | '‐' | '‑' => Some('-'),
        '*' | '·' | '⋅' | '×' | '∙' | '∗' | '•' => Some('*'),
        '/' | '÷' | '⁄' | '∕' => Some('/'),
        '[' | '{' => Some('('),
        ']' | '}' => Some(')'),
        _ => None,
    }
}

struct Lexer {
    text: Vec<char>,
    next: usize,
}

pub fn tokens(text: &str) -> Result<Vec<Token>, FormulaError> {
    let mut lexer = Lexer { text: text.chars().collect(), next: 0 };
    let mut tokens = Vec::new();
    loop {
        let spaced =
            !lexer.take(|c| (c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')).then_some(c)).is_empty();
        let position = lexer.next;
        if position == lexer.text.len() {
            tokens.push(Token { kind: Kind::End, position, spaced });
            return Ok(tokens);
        }
        for (index, kind) in lexer.read()?.into_iter().enumerate() {
            tokens.push(Token { kind, position, spaced: spaced && index == 0 });
        }
    }
}

impl Lexer {
    fn peek(&self, ahead: usize) -> char {
        self.text.get(self.next + ahead).copied().unwrap_or('\0')
    }

    fn skip(&mut self, c: char) -> bool {
        let found = self.peek(0) == c;
        self.next += usize::from(found);
        found
    }

    fn take(&mut self, accept: fn(char) -> Option<char>) -> String {
        let taken: String = self.text[self.next..].iter().map_while(|&c| accept(c)).collect();
        self.next += taken.chars().count();
        taken
    }

    fn read(&mut self) -> Result<Vec<Kind>, FormulaError> {
        let c = self.peek(0);
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            return Ok(vec![self.number()?]);
        }
        if is_letter(c) {
            return Ok(self.names());
        }
        if c == '⁻' || superscript_digit(c).is_some() {
            return self.raised_exponent();
        }
        self.next += 1;
        let kind = match c {
            '*' if self.skip('*') => Kind::Symbol('^'),
            // MATLAB's elementwise .^ .* ./
            '.' if matches!(self.peek(0), '^' | '*' | '/') => return Ok(vec![]),
            'π' => Kind::Name("pi".into()),
            '½' => Kind::Number(0.5),
            '⅓' => Kind::Number(1.0 / 3.0),
            '¼' => Kind::Number(0.25),
            _ => Kind::Symbol(symbol(c).ok_or_else(|| {
                FormulaError::at(self.next - 1, format!("expected a number, a name, a bracket or + − * / ^, not “{c}”"))
            })?),
        };
        Ok(vec![kind])
    }

    fn number(&mut self) -> Result<Kind, FormulaError> {
        let start = self.next;
        let digits = |lexer: &mut Self| lexer.take(|c| c.is_ascii_digit().then_some(c));
        let mut literal = digits(self);
        if self.peek(0) == '.' || (self.peek(0) == ',' && self.peek(1).is_ascii_digit()) {
            let comma = self.peek(0) == ',';
            self.next += 1;
            let decimals = digits(self);
            if comma && decimals.len() == 3 && literal.len() <= 3 && !literal.starts_with('0') {
                let message = format!(
                    "{literal},{decimals} is ambiguous, as the comma may mark thousands or decimals: \
                     write {literal}{decimals} or {literal}.{decimals}"
                );
                return Err(FormulaError::at(start, message));
            }
            literal = format!("{literal}.{decimals}");
        }
        let sign = symbol(self.peek(1)).filter(|sign| matches!(sign, '+' | '-'));
        let to_digits = 1 + usize::from(sign.is_some());
        if matches!(self.peek(0), 'e' | 'E') && self.peek(to_digits).is_ascii_digit() {
            self.next += to_digits;
            literal = format!("{literal}e{}{}", sign.unwrap_or('+'), digits(self));
        }
        let value = crate::text::from_decimal(&literal);
        value.map(Kind::Number).ok_or_else(|| FormulaError::at(start, "expected a number below 1.8e308"))
    }

    /// A name with its index: q1, q_1, q_{1} and q₁ all give `q1`. In q1q2 the index ends the name.
    fn names(&mut self) -> Vec<Kind> {
        let letters = |lexer: &mut Self| lexer.take(|c| is_letter(c).then_some(c));
        let mut name = letters(self);
        // np.sqrt, math.pi and their like, from pasted Python or JavaScript.
        if ["np", "numpy", "math", "Math", "sp", "sympy"].contains(&name.as_str()) && self.skip('.') {
            return vec![];
        }
        let underscore = self.skip('_');
        let braced = underscore && self.skip('{');
        if underscore && is_letter(self.peek(0)) {
            name = format!("{name}_{}", letters(self));
        }
        name += &self.take(index_digit);
        if braced {
            self.skip('}');
        }
        match name.split_at_checked(1) {
            Some((first @ ("q" | "p"), rest))
                if rest.trim_end_matches(char::is_numeric).len() == 1 && rest.starts_with(['q', 'p']) =>
            {
                vec![Kind::Name(first.into()), Kind::Name(rest.into())]
            }
            _ => vec![Kind::Name(name)],
        }
    }

    fn raised_exponent(&mut self) -> Result<Vec<Kind>, FormulaError> {
        let mut kinds = vec![Kind::Symbol('^')];
        if self.skip('⁻') {
            kinds.push(Kind::Symbol('-'));
        }
        let exponent = self.take(superscript_digit).parse::<u32>();
        kinds.push(Kind::Number(
            exponent.map_err(|_| FormulaError::at(self.next, "expected a small raised number"))?.into(),
        ));
        Ok(kinds)
    }
}
