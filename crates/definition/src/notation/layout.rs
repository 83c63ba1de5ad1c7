//! Turns line breaks and indentation into tokens, so that equations need no more punctuation than in a book.

use super::lexer::{Placed, Token};

enum Block {
    /// Another equation starts in this column.
    Entry(usize),
    Brackets,
    /// A line at `margin` or before ends the bindings. Another one starts after that, up to `column`.
    Where {
        margin: usize,
        column: usize,
    },
}

struct Open {
    block: Block,
    /// A `→` or a `let` has been read, so the end of the line ends a clause.
    in_clause: bool,
}

fn starts_operand(token: &Token) -> bool {
    match token {
        Token::Sign(sign) => ["(", "⟨", "{", "λ", "not", "let"].contains(sign),
        other => !matches!(other, Token::Tag(_)),
    }
}

pub fn lay_out(placed: &[Placed]) -> Vec<(u32, Token, u32)> {
    let first_column = placed.first().map_or(0, |first| first.column);
    let mut open = vec![Open { block: Block::Entry(first_column), in_clause: false }];
    let (mut tokens, mut margin) = (Vec::<(u32, Token, u32)>::new(), first_column);
    for (index, Placed { token, span, column, starts_line }) in placed.iter().enumerate() {
        let end = tokens.last().map_or(span.start, |last| last.2);
        let after_operand = tokens.last().is_some_and(|last| last.1.ends_operand());
        let breaks = *starts_line && after_operand && starts_operand(token);
        let may_close = breaks || (*starts_line && *token == Token::Sign("where"));
        let is_over = |open: &mut Open| matches!(open.block, Block::Where { margin, .. } if token.is_closer() || (may_close && *column <= margin));
        while open.pop_if(is_over).is_some() {
            tokens.push((end, Token::End, end));
        }
        margin = if *starts_line { *column } else { margin };
        let Some(innermost) = open.last_mut() else { break };
        let separator = match innermost.block {
            _ if !breaks => None,
            Block::Entry(first) if *column == first => Some(Token::Next),
            Block::Where { column: first, .. } if *column <= first => Some(Token::Next),
            _ => innermost.in_clause.then_some(Token::Sign(";")),
        };
        innermost.in_clause &= separator.is_none();
        tokens.extend(separator.map(|separator| (end, separator, end)));
        let mut token = token.clone();
        match token {
            Token::Sign(",") if matches!(innermost.block, Block::Where { .. }) => token = Token::Next,
            Token::Sign("→" | "let") => innermost.in_clause = true,
            Token::Sign(";" | "in") => innermost.in_clause = false,
            Token::Sign("(" | "[" | "{" | "⟨") | Token::TouchingParenthesis => {
                open.push(Open { block: Block::Brackets, in_clause: false });
            }
            Token::Sign("where") => {
                let column = placed.get(index + 1).map_or(0, |binding| binding.column);
                open.push(Open {
                    block: Block::Where { margin: margin.min(column.saturating_sub(1)), column },
                    in_clause: false,
                });
            }
            _ if token.is_closer() && matches!(innermost.block, Block::Brackets) => drop(open.pop()),
            _ => {}
        }
        tokens.push((span.start, token, span.end));
    }
    let end = tokens.last().map_or(0, |last| last.2);
    let unclosed = open.iter().rev().take_while(|open| matches!(open.block, Block::Where { .. }));
    tokens.extend(unclosed.map(|_| (end, Token::End, end)));
    tokens
}
