//! A data frame that is too wide for the console goes on below, with the same row numbers or with none.

use std::ops::Range;

use super::cells::Row;
use super::value::is_datum;

/// The lines, with each such frame put together again.
pub fn joined(lines: &[Row]) -> Vec<Row> {
    let has_data = |line: &Row| line.cells.iter().any(|word| is_datum(word) && word != "-");
    let mut whole: Vec<Row> = Vec::new();
    // The last frame's header and rows, while only blank lines follow it.
    let mut frame: Option<Range<usize>> = None;
    let mut rest = lines;
    while let Some((header, below)) = rest.split_first() {
        let is_header = !header.is_blank() && !has_data(header);
        let height = below.iter().take_while(|line| is_header && has_data(line)).count();
        let block;
        (block, rest) = rest.split_at(1 + height);
        match frame.clone().and_then(|frame| Some((repeated_words(&whole[frame.clone()], block)?, frame))) {
            Some((repeated, frame)) => {
                for (index, (line, more)) in whole[frame].iter_mut().zip(block).enumerate() {
                    line.cells.pop_if(|word| word == "\\");
                    line.cells.extend_from_slice(&more.cells[if index == 0 { 0 } else { repeated }..]);
                }
            }
            None => {
                frame = if height > 0 {
                    Some(whole.len()..whole.len() + block.len())
                } else {
                    frame.filter(|_| header.is_blank())
                };
                whole.extend_from_slice(block);
            }
        }
    }
    whole
}

/// If `block` goes on with `frame`, how many words each of its rows repeats.
fn repeated_words(frame: &[Row], block: &[Row]) -> Option<usize> {
    // The next page of a long table has the same header.
    if frame.len() != block.len() || frame[0].cells.starts_with(&block[0].cells[..1]) {
        return None;
    }
    let mut rows = frame.iter().zip(block).skip(1);
    if rows.clone().all(|(row, more)| row.number().is_some() && row.number() == more.number()) {
        return Some(1);
    }
    rows.all(|(_, more)| more.cells.len() == block[0].cells.len() && more.cells.iter().all(|word| is_datum(word)))
        .then_some(0)
}
