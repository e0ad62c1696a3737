//! Swaps lines, blocks and braille for plain ASCII, for terminals and fonts that lack them.

use ratatui::buffer::Buffer;

/// Letters from names are left as they are.
pub fn to_ascii(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        let plain = match cell.symbol().chars().next().unwrap_or(' ') {
            '─' | '━' | '┄' | '╌' => '-',
            '│' | '┃' | '┊' => '|',
            '\u{2500}'..='\u{257f}' => '+',
            '░' | '·' | '…' | '▁' | '▂' => '.',
            '▒' | '▃' | '▄' => ':',
            '▓' | '▅' | '▆' => '=',
            '\u{2580}'..='\u{259f}' | '■' => '#',
            '\u{2800}' => ' ',
            '\u{2801}'..='\u{28ff}' | '•' | '●' | '◆' => '*',
            '○' | '□' => 'o',
            '↑' | '▲' => '^',
            '↓' | '▼' => 'v',
            '←' | '‹' | '◀' => '<',
            '→' | '›' | '▶' => '>',
            '✓' => 'y',
            '✗' | '×' => 'x',
            _ => continue,
        };
        cell.set_char(plain);
    }
}
