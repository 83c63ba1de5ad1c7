//! The syntax tree.

use std::rc::Rc;

use denote_kernel::{Int, Name, Phrase, Relation};

pub type Declaration = Phrase<Dec>;
pub type Instruction = Phrase<Ins>;
/// A data expression or a yoke.
pub type Expression = Phrase<Exp>;
pub type BodyExp = Phrase<Bod>;
pub type TypeExp = Phrase<Typ>;

/// `(dec ; ins)`
#[derive(Default)]
pub struct Program {
    pub declarations: Vec<Declaration>,
    pub instructions: Vec<Instruction>,
}

pub enum Dec {
    /// `let x, y be Type tel`
    Variables(Vec<Name>, Box<TypeExp>),
    /// `set-body ide as Body tes`
    Body(Name, Box<BodyExp>),
    /// `set-type ide as Type tes`
    Type(Name, Box<TypeExp>),
    /// `(dec ; dec)`
    Sequence(Vec<Declaration>),
    /// `skip-d`
    Skip,
}

pub enum Ins {
    /// `ide := D`
    Assign(Name, Box<Expression>),
    /// `yoke ide := Y ekoy`
    Yoke(Name, Box<Expression>),
    /// `if D then ins else ins fi`
    If(Box<Expression>, Vec<Instruction>, Vec<Instruction>),
    /// `if-error D then ins fi`
    IfError(Box<Expression>, Vec<Instruction>),
    /// `while D do ins od`
    While(Box<Expression>, Vec<Instruction>),
    /// `(ins ; ins)`
    Sequence(Vec<Instruction>),
    /// `skip-i`
    Skip,
}

pub enum Exp {
    Truth(bool),
    /// The digits without the point, and how many of them follow it.
    Number(Int, u32),
    Word(Rc<str>),
    Variable(Name),
    /// In a yoke, the datum under test.
    Value,
    Parentheses(Box<Expression>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    Binary(Op, Box<Expression>, Box<Expression>),
    /// Any other constructor, with its operands in the order of the text.
    Form(Box<Form>, Box<[Expression]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Or,
    And,
    Compare(Relation),
    Add,
    Subtract,
    Glue,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    List,
    Array,
}

pub enum Form {
    /// `if D then D else D fi`
    Conditional,
    /// `list D ee`, `array [D, …]`
    Make(Sort),
    /// `push D on D ee`
    Push,
    Top,
    Pop,
    /// `add-to-arr D new D ee`
    AddToArray,
    /// `change-arr D at D by D ee`
    ChangeArray,
    /// `arr D at D ee`, `D.[D]`
    Element,
    /// `record ide <= D, … ee`
    Record(Rc<[Name]>),
    /// `add-attr ide of-value D to D ee`
    AddAttribute(Name),
    /// `rec D at ide ee`, `D.(ide)`
    Attribute(Name),
    /// `remove-attr ide from D ee`
    RemoveAttribute(Name),
    /// `change-rec D at ide by D ee`
    ChangeRecord(Name),
    Size,
    Sum,
    Max,
    Increasing,
    /// `all-list Y ee`, `all-array Y ee`
    All(Sort),
}

pub enum Bod {
    Boolean,
    Number,
    Word,
    Constant(Name),
    /// `list-type Body ee`, `array-type Body ee`
    Of(Sort, Box<BodyExp>),
    /// `record-type ide as Body, … ee`
    Record(Vec<(Name, BodyExp)>),
    /// `expand-record-type Body at ide by Body ee`
    Expand(Box<BodyExp>, Name, Box<BodyExp>),
}

pub enum Typ {
    /// `Body`, `Body with Y`
    With(Box<BodyExp>, Option<Box<Expression>>),
    /// `replace-transfer-in Type by Y ee`
    Replace(Box<TypeExp>, Box<Expression>),
}

/// The ids of the variables whose datum or yoke these instructions can change.
pub fn changed_variables(instructions: &[Instruction]) -> Vec<usize> {
    let (mut changed, mut pending) = (Vec::new(), vec![instructions]);
    while let Some(instructions) = pending.pop() {
        for instruction in instructions {
            match &instruction.kind {
                Ins::Assign(ide, _) | Ins::Yoke(ide, _) => changed.push(ide.index()),
                Ins::If(_, ins1, ins2) => pending.extend([&ins1[..], ins2]),
                Ins::IfError(_, ins) | Ins::While(_, ins) | Ins::Sequence(ins) => pending.push(ins),
                Ins::Skip => {}
            }
        }
    }
    changed.sort_unstable();
    changed.dedup();
    changed.shrink_to_fit();
    changed
}
