//! The constructors of data expressions and yokes: one arm each.

use denote_kernel::{Arithmetic, Builder, Halt, Relation};

use super::constructor::Constructor;
use super::datum::Datum;
use super::denotation::{Ded, Quick, Scope};
use super::edit::{add_quickly, change_quickly, never};
use super::number::Number;
use super::operation::{At, in_order};
use super::yoke::kleene;
use crate::ast::{Exp, Expression, Form, Op, Sort};
use crate::rules;

/// The connectives are all that differs between the two kinds of expression.
#[derive(Clone, Copy, PartialEq)]
pub enum Connectives {
    McCarthy,
    Kleene,
}

pub fn data_expression(b: &Builder, phrase: &Expression) -> Ded {
    expression(b, phrase, Connectives::McCarthy)
}

pub fn expression(b: &Builder, phrase: &Expression, connectives: Connectives) -> Ded {
    let operand = |operand: &Expression| expression(b, operand, connectives);
    let by = Constructor { b, phrase };
    match &phrase.kind {
        // lingua1.constant
        //   ⟦true⟧, ⟦false⟧, a number and a word denote themselves
        Exp::Truth(truth) => by.constant(Datum::Truth(*truth)),
        Exp::Number(digits, places) => by.constant(Number::decimal(digits, *places).into()),
        Exp::Word(text) => by.constant(Datum::word(text)),

        // lingua1.variable
        //   ⟦ide⟧.sta =
        //     vat.ide = ? → 'undeclared-variable'
        //     its datum is Ω → 'uninitialized-variable'
        //     true → vat.ide
        Exp::Variable(ide) => by.rule(&rules::VARIABLE, |site| Ded::Variable(*ide, Box::new(site))),

        // lingua1.value
        //   in a yoke, ⟦value⟧ is the datum under test, and ⟦top⟧, ⟦array[i]⟧ and ⟦record.x⟧ select from it
        //     the datum is Ω → 'uninitialized-variable'
        Exp::Value => by.function(&rules::VALUE, |at, scope| tested(at, scope).cloned()),

        // lingua1.not
        //   ⟦not a⟧ = ¬a, for a Boolean
        Exp::Not(a) => by.unary(&rules::NOT, operand(a), |at, a| Ok(Datum::Truth(!at.truth(a)?))),

        // lingua1.negate
        //   ⟦-a⟧ = −a, for a number
        Exp::Negate(a) => by.unary(&rules::NEGATE, operand(a), |at, a| Ok(at.number(a)?.negated().into())),

        Exp::Binary(op, left, right) => operator(by, *op, operand(left), operand(right), connectives),
        Exp::Form(kind, operands) => form(by, kind, operands.iter().map(operand).collect()),
        Exp::Parentheses(inner) => operand(inner),
    }
}

fn tested<'s>(at: At, scope: Scope<'s, '_>) -> Result<&'s Datum, Halt> {
    scope.value.ok_or_else(|| at.error("uninitialized-variable", "the datum under test is Ω"))
}

fn operator(by: Constructor, op: Op, a: Ded, b: Ded, connectives: Connectives) -> Ded {
    // `true` decides an `or`, and `false` an `and`.
    let deciding = op == Op::Or;
    let compare = |r: Relation| move |x: i64, y: i64| Some(Quick::truth(r.admits(x.cmp(&y))));
    match op {
        // lingua1.add
        //   ⟦a + b⟧ = a + b, for numbers
        Op::Add => by.arithmetic(&rules::ADD, (a, b), || Arithmetic::Add),
        // lingua1.subtract
        //   ⟦a - b⟧ = a − b, for numbers
        Op::Subtract => by.arithmetic(&rules::SUBTRACT, (a, b), || Arithmetic::Subtract),
        // lingua1.multiply
        //   ⟦a * b⟧ = a × b for numbers, rounded half to even at 30 places
        Op::Multiply => by.arithmetic(&rules::MULTIPLY, (a, b), || Arithmetic::Multiply),
        // lingua1.divide
        //   ⟦a / b⟧ = a / b for numbers, rounded half to even at 30 places
        //     b = 0 → 'division-by-zero'
        Op::Divide => by.arithmetic(&rules::DIVIDE, (a, b), || Arithmetic::Divide),
        // lingua1.glue
        //   ⟦a glue b⟧ = a © b, for words
        Op::Glue => by.edit(&rules::GLUE, a, [b], never, |at, a, [b]| at.glue(a, &b)),
        // lingua1.equality
        //   ⟦a = b⟧ and ⟦a <> b⟧ compare two data of one body
        //     the bodies differ → 'inconsistent-bodies'
        Op::Compare(r @ (Relation::Equal | Relation::NotEqual)) => {
            by.numeric(&rules::EQUALITY, (a, b), compare(r), move |at, a, b| Ok(Datum::Truth(at.equality(r, a, b)?)))
        }
        // lingua1.order
        //   ⟦a < b⟧, ⟦a <= b⟧, ⟦a > b⟧ and ⟦a >= b⟧ compare numbers
        Op::Compare(r) => {
            by.numeric(&rules::ORDER, (a, b), compare(r), move |at, a, b| Ok(Datum::Truth(r.admits(at.order(a, b)?))))
        }
        // lingua1.and
        //   ⟦a and b⟧ = (a : Error → a; a = ff → ff; true → b), for Booleans: McCarthy's and
        // lingua1.or
        //   ⟦a or b⟧ = (a : Error → a; a = tt → tt; true → b), for Booleans: McCarthy's or
        Op::And | Op::Or if connectives == Connectives::McCarthy => {
            by.test(if deciding { &rules::OR } else { &rules::AND }, move |at, scope| {
                let decided = at.test(&a, scope)? == deciding;
                if decided { Ok(deciding) } else { at.test(&b, scope) }
            })
        }
        // lingua1.yoke-and
        //   in a yoke, ⟦a and b⟧ = ff if either is ff, even beside an error: Kleene's and
        // lingua1.yoke-or
        //   in a yoke, ⟦a or b⟧ = tt if either is tt, even beside an error: Kleene's or
        Op::And | Op::Or => by.function(if deciding { &rules::YOKE_OR } else { &rules::YOKE_AND }, move |at, scope| {
            kleene(at, deciding, [&a, &b].into_iter().map(|operand| operand.evaluate(scope)))
        }),
    }
}

fn form(by: Constructor, kind: &Form, mut operands: Vec<Ded>) -> Ded {
    // The grammar gives each form its number of operands.
    let mut next = || operands.remove(0);
    match *kind {
        // lingua1.conditional
        //   ⟦if c then a else b fi⟧ = (c = tt → a; c = ff → b), and the other branch is not evaluated
        Form::Conditional => {
            let (c, a, b) = (next(), next(), next());
            by.function(&rules::CONDITIONAL, move |at, scope| if at.test(&c, scope)? { &a } else { &b }.evaluate(scope))
        }
        // lingua1.list
        //   ⟦list [a, b, …]⟧ is the list with a on top, of elements of one body
        // lingua1.array
        //   ⟦array [a, b, …]⟧ is the array with a at 1, of elements of one body
        Form::Make(sort) => by
            .function(if sort == Sort::List { &rules::LIST } else { &rules::ARRAY }, move |at, scope| {
                at.make(sort, evaluate_all(&operands, scope)?)
            }),
        // lingua1.push
        //   ⟦push a on l ee⟧ is l with a on top, if a has the body of its elements
        Form::Push => {
            let (a, l) = (next(), next());
            by.edit(&rules::PUSH, l, [a], never, |at, l, [a]| at.append(Sort::List, l, a))
        }
        // lingua1.top
        //   ⟦top(l)⟧ is the first element of l
        //     l is empty → 'empty-list'
        Form::Top => by.unary(&rules::TOP, next(), |at, l| at.top(l).cloned()),
        // lingua1.pop
        //   ⟦pop(l)⟧ is l without its first element, and has the body of l
        //     l is empty → 'empty-list'
        Form::Pop => by.edit(&rules::POP, next(), [], never, |at, l, []| at.pop(l)),
        // lingua1.add-to-arr
        //   ⟦add-to-arr r new a ee⟧ is r with a at its end, if a has the body of its elements
        Form::AddToArray => {
            by.edit(&rules::ADD_TO_ARRAY, next(), [next()], add_quickly, |at, r, [a]| at.append(Sort::Array, r, a))
        }
        // lingua1.change-arr
        //   ⟦change-arr r at i by a ee⟧ = r[i/a], if 1 ≤ i ≤ size(r) and a has the body of its elements
        Form::ChangeArray => {
            by.edit(&rules::CHANGE_ARRAY, next(), [next(), next()], change_quickly, |at, r, [i, a]| {
                at.change_element(r, &i, a)
            })
        }
        // lingua1.arr
        //   ⟦arr r at i ee⟧ = ⟦r.[i]⟧ = r.i, for a whole i with 1 ≤ i ≤ size(r)
        Form::Element => by.element(&rules::ELEMENT, next(), next()),
        // lingua1.record
        //   ⟦record x <= a, y <= b, … ee⟧ = [x/a, y/b, …], if no attribute is given twice
        Form::Record(ref names) => {
            let names = names.clone();
            by.function(&rules::RECORD, move |at, scope| {
                at.record_of(at.distinct(names.iter().copied().zip(evaluate_all(&operands, scope)?).collect())?)
            })
        }
        // lingua1.add-attr
        //   ⟦add-attr x of-value a to r ee⟧ = r[x/a], if r has no attribute x
        Form::AddAttribute(x) => {
            by.binary(&rules::ADD_ATTRIBUTE, next(), next(), move |at, a, r| at.add_attribute(x, a, r))
        }
        // lingua1.rec
        //   ⟦rec r at x ee⟧ = ⟦r.(x)⟧ = r.x, if r has the attribute x
        Form::Attribute(x) => by.unary(&rules::ATTRIBUTE, next(), move |at, r| at.attribute(r, x)),
        // lingua1.remove-attr
        //   ⟦remove-attr x from r ee⟧ = r[x/?], if r has the attribute x
        Form::RemoveAttribute(x) => by.unary(&rules::REMOVE_ATTRIBUTE, next(), move |at, r| at.remove_attribute(x, r)),
        // lingua1.change-rec
        //   ⟦change-rec r at x by a ee⟧ = r[x/a], if a has the body of r.x
        Form::ChangeRecord(x) => {
            by.edit(&rules::CHANGE_RECORD, next(), [next()], never, move |at, r, [a]| at.change_attribute(r, x, a))
        }
        // lingua1.size
        //   ⟦size(a)⟧ counts the elements of a list or an array, or the characters of a word
        Form::Size => by.unary(&rules::SIZE, next(), |at, a| at.size(a)),
        // lingua1.sum
        //   ⟦sum(a)⟧ adds up a list or an array of numbers
        Form::Sum => by.unary(&rules::SUM, next(), |at, a| at.sum(a)),
        // lingua1.max
        //   ⟦max(a)⟧ is the greatest in a list or an array of numbers
        //     a is empty → 'empty-list'
        Form::Max => by.unary(&rules::MAX, next(), |at, a| at.max(a)),
        // lingua1.increasing
        //   ⟦increasing(a)⟧ = tt if each number in a list or an array is less than the next
        Form::Increasing => by.unary(&rules::INCREASING, next(), |at, a| at.increasing(a)),
        // lingua1.all
        //   ⟦all-list y ee⟧ and ⟦all-array y ee⟧ are Kleene's and of y, with each element as ⟦value⟧
        Form::All(sort) => {
            let y = next();
            by.function(&rules::EVERY, move |at, scope| {
                let value = tested(at, scope)?;
                let all = at.collection(sort, value)?;
                at.pace(all.weight)?;
                kleene(
                    at,
                    false,
                    in_order(value, all).map(|element| y.evaluate(Scope { value: Some(element), ..scope })),
                )
            })
        }
    }
}

fn evaluate_all(operands: &[Ded], scope: Scope) -> Result<Vec<Datum>, Halt> {
    operands.iter().map(|operand| operand.evaluate(scope)).collect()
}
