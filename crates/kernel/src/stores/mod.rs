//! Stores of exact integers, and the denotations of expressions and statements over them.

pub mod builder;
pub mod command;
pub mod expr;
pub mod int;
pub mod machine;
pub mod specialise;
pub mod store;
