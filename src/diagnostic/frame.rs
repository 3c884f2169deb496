//! The excerpt of source under a message.

use std::fmt::Write;

use crate::text::lines::{LineIndex, Position};

const CONTEXT_LINES: u32 = 2;
/// Minified lines are cut to this many characters around the position.
const WIDTH: usize = 120;

/// ```text
///   1 | const a = 1;
/// > 2 | const b = ;
///     |           ^
/// ```
pub fn render(lines: &LineIndex, at: Position) -> String {
    let mut units = 0;
    let before_caret = lines.line(at.line).unwrap_or_default().chars().take_while(|c| {
        units += c.len_utf16() as u32;
        units <= at.column
    });
    let caret = before_caret.count();
    let skipped = if caret < WIDTH { 0 } else { caret - WIDTH / 2 };

    let last = at.line + CONTEXT_LINES;
    let gutter = (last + 1).to_string().len();
    let mut frame = String::new();
    for line in at.line.saturating_sub(CONTEXT_LINES)..=last {
        let Some(text) = lines.line(line).filter(|text| line <= at.line || !text.is_empty()) else { break };
        // A control character would move the caret, or drive the terminal.
        let shown: String =
            text.chars().skip(skipped).take(WIDTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let marker = if line == at.line { '>' } else { ' ' };
        _ = writeln!(frame, "{}", format!("{marker} {:gutter$} | {shown}", line + 1).trim_end());
        if line == at.line {
            _ = writeln!(frame, "  {:gutter$} | {}^", "", " ".repeat(caret - skipped));
        }
    }
    frame.pop();
    frame
}
