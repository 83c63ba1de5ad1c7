//! What is timed. A workload is written once, and `denote translate` gives it to the other dialects.

use denote::Lang;

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    /// Loops over small integers.
    Loops,
    /// What only one dialect can say.
    Own,
    Big,
    Streams,
    Text,
}

pub struct Workload {
    pub name: &'static str,
    pub group: Group,
    pub size: u64,
    pub lang: Lang,
    /// The program for a size. Its result is `total`.
    pub program: fn(u64) -> String,
}

pub const fn workload(name: &'static str, group: Group, size: u64, lang: Lang, program: fn(u64) -> String) -> Workload {
    Workload { name, group, size, lang, program }
}

fn sized(template: &str, size: u64) -> String {
    template.replace('N', &size.to_string())
}

const NESTED: Workload = workload("nested", Group::Loops, 4000, Lang::Ghezzi, |size| {
    let program = "total := 0; i := 0;
        while i < N do j := 0; while j < N do total := total + i * j - j; j := j + 1 od; i := i + 1 od;
        write(total)";
    sized(program, size)
});

pub const BRANCHY: Workload = workload("branchy", Group::Loops, 10_000_000, Lang::Ghezzi, |size| {
    let program = "x := 0; y := 0; total := 0; i := 0;
        while i < N do
          x := x + 7; if x >= 100 then x := x - 100 else fi;
          y := y + x; if y >= 1009 then y := y - 1009 else fi;
          if x < 50 then if y > 500 then total := total + 2 else total := total - 1 fi else total := total + 1 fi;
          i := i + 1
        od;
        write(total)";
    sized(program, size)
});

const PRIMES: Workload = workload("primes", Group::Loops, 400_000, Lang::Ghezzi, |size| {
    let program = "total := 0; candidate := 2;
        while candidate <= N do
          d := 2; prime := 1;
          while d * d <= candidate do if candidate mod d = 0 then prime := 0; d := candidate else fi; d := d + 1 od;
          total := total + prime; candidate := candidate + 1
        od;
        write(total)";
    sized(program, size)
});

pub const STREAMS: Workload = workload("streams", Group::Streams, 1_000_000, Lang::Ghezzi, |size| {
    sized("total := 0; i := 0; while i < N do read(x); total := total + x; write(total); i := i + 1 od", size)
});

const FACTORIAL: Workload = workload("factorial", Group::Big, 50_000, Lang::Ghezzi, |size| {
    sized("total := 1; i := 1; while i <= N do total := total * i; i := i + 1 od; write(total)", size)
});

const FIBONACCI: Workload = workload("fibonacci", Group::Big, 300_000, Lang::Ghezzi, |size| {
    sized(
        "total := 0; b := 1; i := 0; while i < N do t := total + b; total := b; b := t; i := i + 1 od; write(total)",
        size,
    )
});

const RECURSION: Workload = workload("recursion", Group::Own, 33, Lang::Allison, |size| {
    let program = "begin var n, total;
        proc fib = if n < 2 then total := total + n else begin var m; m := n; n := m - 1; fib; n := m - 2; fib end;
        n := N; total := 0; fib; output total end";
    sized(program, size)
});

pub const SIEVE: Workload = workload("sieve", Group::Own, 2_000_000, Lang::Lingua1, |size| {
    let program = "let total, i, j be number tel; let flags be array-type boolean ee tel;
        flags := array false ee; while size(flags) < N do flags := add-to-arr flags new true ee od;
        total := 0; i := 2;
        while i <= N do
          if flags.[i] then
            total := total + 1; j := i * i;
            while j <= N do flags := change-arr flags at j by false ee; j := j + i od
          else skip-i fi;
          i := i + 1
        od;
        flags := array false ee";
    sized(program, size)
});

const SORT: Workload = workload("sort", Group::Own, 5000, Lang::Lingua1, |size| {
    let program = "let total, i, j, x be number tel; let a be array-type number ee tel;
        a := array 0 ee; x := 0;
        while size(a) < N do x := x + 7919; if x >= 10007 then x := x - 10007 else skip-i fi; a := add-to-arr a new x ee od;
        i := 2;
        while i <= N do
          j := i - 1; x := a.[i];
          while j > 0 and a.[j] > x do a := change-arr a at j + 1 by a.[j] ee; j := j - 1 od;
          a := change-arr a at j + 1 by x ee; i := i + 1
        od;
        total := 0; i := 1; while i <= N do total := total + i * a.[i]; i := i + 1 od";
    sized(program, size)
});

pub const PARSING: Workload = workload("parsing", Group::Text, 1_000_000, Lang::Ghezzi, |size| {
    format!("total := 0;\n{}write(total)", "total := total + 1;\n".repeat(size as usize))
});

const START_UP: Workload = Workload { name: "start-up", size: 8, ..PARSING };

/// A large store, and a loop that changes only its last variables.
pub const VARIABLES: Workload = workload("variables", Group::Loops, 200_000, Lang::Ghezzi, |size| {
    let assignments: String = (0..size).map(|index| format!("v{index} := 0;\n")).collect();
    format!(
        "{assignments}total := 0; while total < {} do j := 0; while j < 3 do j := j + 1 od; total := total + 1 od; write(total)",
        20 * size
    )
});

pub const ALL: [Workload; 11] =
    [NESTED, BRANCHY, PRIMES, STREAMS, FACTORIAL, FIBONACCI, RECURSION, SIEVE, SORT, PARSING, START_UP];
