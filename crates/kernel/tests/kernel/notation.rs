//! Text for people.

use denote_kernel::notation::{clip, counted, thousands};
use denote_kernel::{Diagnostic, Limit, Limits, Outcome, Room, Severity, describe_invisible, with_deep_stack};

#[test]
fn numbers_and_limits_are_written_as_people_read_them() {
    assert_eq!([0, 999, 1000, 12_345_678].map(thousands), ["0", "999", "1,000", "12,345,678"]);
    assert_eq!([counted(1, "step"), counted(2, "step")], ["1 step", "2 steps"]);
    assert_eq!([clip("éé é", 4), clip("éé éé", 4)], ["éé é", "éé…"]);
    assert!(
        Limit::Text.diagnostic().message.contains("64 MiB")
            && Limit::Output(3 << 20).diagnostic().message.contains(" 3 MiB")
    );
    assert_eq!(
        [Diagnostic::warning("", "").severity, Diagnostic::error("", "").severity],
        [Severity::Warning, Severity::Error]
    );
    let outcomes = [Outcome::Finished, Outcome::Error, Outcome::Rejected, Outcome::Diverges, Outcome::Limit];
    assert_eq!(
        outcomes.map(|outcome| format!("{} {}", outcome.exit_code(), outcome.name())),
        ["0 finished", "1 error", "3 rejected", "4 diverges", "5 limit"]
    );
}

#[test]
fn characters_that_leave_no_mark_have_names() {
    let unseen = "\0\u{1}\u{1a}\u{1b}\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{feff}\u{202a}\u{2061}\u{fe0f}\u{3164}\u{e000}\u{e0001}";
    let names: std::collections::HashSet<_> = unseen
        .chars()
        .map(|character| describe_invisible(character).unwrap().split_once(' ').unwrap().1.to_owned())
        .collect();
    assert_eq!(names.len(), unseen.chars().count());
    assert_eq!("a é\n\t".chars().find_map(describe_invisible), None);
}

#[test]
fn the_deep_stack_takes_a_long_recursion() {
    fn depth(levels: u32) -> u32 {
        let frame = std::hint::black_box([1_u8; 500]);
        if levels == 0 { 0 } else { depth(levels - 1) + u32::from(std::hint::black_box(&frame)[0]) }
    }
    assert_eq!(with_deep_stack(|| with_deep_stack(|| depth(50_000)).unwrap()).unwrap(), 50_000);
}

#[test]
fn limits_follow_a_cap_only_where_it_binds() {
    let of = |room: Room| {
        let limits = Limits::default().within(&room);
        (room.text >> 20, room.nesting, room.total_nesting, limits.calls, limits.memory >> 20)
    };
    for cap in [None, Some(8 << 30)] {
        assert_eq!(of(Room::under(cap)), (64, 10_000, 50_000, 10_000_000, 1024));
    }
    // Of 560 MiB, 48 are set aside, 128 are stack and 384 are heap.
    let share = if cfg!(debug_assertions) { 4 } else { 1 };
    assert_eq!(of(Room::under(Some(560 << 20))), (10, 10_000 / share, 50_000 / share, (384 << 20) / 200, 76));
}
