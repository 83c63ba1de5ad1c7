//! The interpreter itself, which parses as it runs.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use dashu_int::IBig;

use crate::Quirks;

struct Student<'q> {
    quirks: &'q Quirks,
    tokens: Vec<String>,
    at: usize,
    variables: HashMap<String, IBig>,
    input: std::iter::Peekable<std::vec::IntoIter<u8>>,
}

const KEYWORDS: [&str; 11] = ["print", "get", "if", "then", "else", "end", "while", "do", "and", "or", "not"];

pub fn run(quirks: &Quirks, program: &str, input: Vec<u8>) -> Result<()> {
    let tokens = tokens(program, quirks)?;
    tokens.iter().for_each(|token| quirks.print("listing-tokens", &format!("Token {token:?}\n")));
    let mut student = Student { quirks, tokens, at: 0, variables: HashMap::new(), input: input.into_iter().peekable() };
    // The first pass only parses.
    for running in [false, true] {
        student.at = 0;
        student.list(running)?;
        student.expect("")?;
    }
    Ok(())
}

fn tokens(text: &str, quirks: &Quirks) -> Result<Vec<String>> {
    let (mut tokens, mut characters) = (Vec::new(), text.chars().peekable());
    while let Some(first) = characters.next() {
        let mut token = first.to_string();
        match first {
            _ if first.is_whitespace() => continue,
            '"' => loop {
                token.push(match characters.next().context("a string is not closed")? {
                    '"' => break,
                    '\\' => characters.next().map_or('\\', |escaped| {
                        [('n', '\n'), ('t', '\t')].iter().find(|pair| pair.0 == escaped).map_or(escaped, |pair| pair.1)
                    }),
                    other => other,
                });
            },
            '<' | '>' | '=' | '!' => token.extend(characters.next_if_eq(&'=')),
            _ if first.is_alphabetic() && quirks.has("letters-only") => {
                token.extend(std::iter::from_fn(|| characters.next_if(|next| next.is_alphabetic())))
            }
            _ if first.is_alphanumeric() || first == '_' => {
                token.extend(std::iter::from_fn(|| characters.next_if(|&next| next.is_alphanumeric() || next == '_')))
            }
            _ => {}
        }
        tokens.push(token);
    }
    Ok(tokens)
}

impl Student<'_> {
    fn peek(&self) -> &str {
        self.tokens.get(self.at).map_or("", String::as_str)
    }

    fn next(&mut self) -> String {
        let token = self.peek().to_owned();
        self.at += 1;
        token
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        ensure!(self.next() == token, "expected `{token}`");
        Ok(())
    }

    fn list(&mut self, running: bool) -> Result<()> {
        while !matches!(self.peek(), "" | "end" | "else") {
            self.statement(running)?;
            if self.peek() == ";" || !self.quirks.has("lax") {
                self.expect(";")?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, running: bool) -> Result<()> {
        let start = self.at + 1;
        if running {
            self.quirks.print("debugging", &format!("[debug] at token {start}: {:?}\n", self.peek()));
        }
        match self.next().as_str() {
            "print" => {
                let text = if self.peek().starts_with('"') {
                    self.next()[1..].to_owned()
                } else if self.quirks.has("printing-names-only")
                    && self.peek().starts_with(char::is_alphabetic)
                    && self.peek() != "not"
                {
                    self.value(running)?.to_string()
                } else {
                    self.level(0, running)?.to_string()
                };
                if running {
                    print!("{text}");
                    self.quirks.print("extra-newlines", "\n");
                }
            }
            "get" => {
                let name = self.next();
                if running {
                    self.quirks.print("prompting", &format!("Enter {name}: "));
                    ensure!(
                        !self.quirks.has("failing-at-the-end") || self.input.clone().any(|byte| byte.is_ascii_digit()),
                        "no more input"
                    );
                    self.variables.insert(name, read(&mut self.input, self.quirks.has("sign-keeping")));
                }
            }
            "if" => {
                let holds = !self.level(0, running)?.is_zero();
                for (keyword, taken) in [("then", holds), ("else", !holds)] {
                    self.expect(keyword)?;
                    self.list(running && taken)?;
                }
                self.expect("end")?;
            }
            "while" => loop {
                self.at = start;
                let again = !self.level(0, running)?.is_zero() && running && !self.quirks.has("ignoring-loops");
                self.expect("do")?;
                self.list(again)?;
                if !again || self.quirks.has("looping-once") {
                    return self.expect("end");
                }
            },
            name => {
                self.expect("=")?;
                let value = self.level(0, running)?;
                self.variables.extend(running.then(|| (name.to_owned(), value)));
            }
        }
        Ok(())
    }

    fn level(&mut self, level: usize, running: bool) -> Result<IBig> {
        const LEVELS: [&[&str]; 4] =
            [&["and", "or"], &["+", "-"], &["*", "/", "%"], &["<", "<=", "==", "!=", ">", ">="]];
        let Some(operators) = LEVELS.get(level) else { return self.value(running) };
        let chains = level == 1 || level == 2;
        let to_the_left = chains && self.quirks.has("left-grouping");
        let mut left = self.level(level + 1, running)?;
        while operators.contains(&self.peek()) {
            let operator = self.next();
            let right = self.level(if chains && !to_the_left { level } else { level + 1 }, running)?;
            left = if running { self.apply(&operator, left, right)? } else { left };
            if !to_the_left {
                break;
            }
        }
        Ok(left)
    }

    fn apply(&self, operator: &str, a: IBig, b: IBig) -> Result<IBig> {
        let exact = match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" | "%" if b.is_zero() => bail!("division by zero"),
            "/" => a / b,
            // No usual mistake is like this one.
            "%" if self.quirks.has("odd-remainder") => a % b + 1,
            "%" => a % b,
            "and" if self.quirks.has("giving-operands") => {
                if a.is_zero() {
                    a
                } else {
                    b
                }
            }
            "or" if self.quirks.has("giving-operands") => {
                if a.is_zero() {
                    b
                } else {
                    a
                }
            }
            "and" => IBig::from(!a.is_zero() && !b.is_zero()),
            "or" => IBig::from(!a.is_zero() || !b.is_zero()),
            "!=" => IBig::from(a != b),
            _ => IBig::from(
                (a < b && operator.contains('<'))
                    || (a == b && operator.contains('='))
                    || (a > b && operator.contains('>')),
            ),
        };
        let low_word = u64::try_from(&exact & IBig::from(u64::MAX))?;
        Ok(if self.quirks.has("wrapping") {
            IBig::from(low_word.cast_signed())
        } else if self.quirks.has("wrapping-32") {
            IBig::from(low_word as i32)
        } else {
            exact
        })
    }

    fn value(&mut self, running: bool) -> Result<IBig> {
        match self.next().as_str() {
            "(" => self.level(0, running).and_then(|value| self.expect(")").map(|()| value)),
            "not" if self.quirks.has("odd-not") => self.value(running),
            "not" => Ok(IBig::from(self.value(running)?.is_zero())),
            "-" => Ok(-self.value(running)?),
            "+" => Ok(self.next().parse()?),
            name if name.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&name) => self
                .variables
                .get(name)
                .cloned()
                .or((!running).then_some(IBig::ZERO))
                .context("a variable has no value"),
            digits => Ok(digits.parse()?),
        }
    }
}

fn read(input: &mut std::iter::Peekable<std::vec::IntoIter<u8>>, keep_sign: bool) -> IBig {
    let signed = std::iter::from_fn(|| input.next_if(|byte| !byte.is_ascii_digit())).last() == Some(b'-');
    let value = std::iter::from_fn(|| input.next_if(u8::is_ascii_digit))
        .fold(IBig::ZERO, |value, digit| value * 10 + (digit - b'0'));
    if signed && keep_sign { -value } else { value }
}
