//! Dates. A cell holds a number of days, and only its format says that it is a date.

use std::fmt::{self, Display, Formatter};

const MILLISECONDS_PER_DAY: u64 = 86_400_000;

/// Excel's calendar ends with this year.
const LAST_YEAR: u64 = 9999;

/// Whether the built-in format with this number is a date or a time. The second and fourth range are East Asian.
pub fn is_built_in(format: u32) -> bool {
    matches!(format, 14..=22 | 27..=36 | 45..=47 | 50..=58)
}

/// Whether a format's code, such as `d/m/yy` or `0.0 "days"`, shows a positive number as a date or a time.
pub fn is_code(code: &str) -> bool {
    let code = code.to_ascii_lowercase().replace("general", "").replace("e+", "").replace("e-0", "");
    let (mut characters, mut fields) = (code.chars(), String::new());
    while let Some(character) = characters.next() {
        match character {
            ';' => break,
            // The next character is only shown, or gives a width.
            '\\' | '_' | '*' => drop(characters.next()),
            '"' => drop(characters.find(|&next| next == '"')),
            // Brackets hold a colour, a currency or a condition, but `[hh]` is elapsed hours.
            '[' => {
                let inside: String = characters.by_ref().take_while(|&next| next != ']').collect();
                fields.extend(inside.chars().all(|unit| "hms".contains(unit)).then_some(inside));
            }
            field => fields.push(field),
        }
    }
    // `b`, `e` and `g` are the years and eras of other calendars, and `aaa` is a weekday.
    fields.contains(['y', 'm', 'd', 'h', 's', 'b', 'e', 'g']) || fields.contains("aaa") || fields.contains("a/p")
}

/// The day from which a workbook counts.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Epoch {
    /// Day 1 is 1 January 1900, and that year has a 29 February, as it does in Excel.
    #[default]
    Of1900,
    /// Day 0 is 1 January 1904.
    Of1904,
}

/// A date and a time of day. It is shown as in ISO 8601, with the time left out at midnight.
pub struct Moment {
    year: u64,
    month: u64,
    day: u64,
    second: u64,
}

/// The days from the start of 1899 to the start of `year`, in Excel's calendar.
fn days_before(year: u64) -> u64 {
    let leap_years = |until: u64| until / 4 - until / 100 + until / 400;
    365 * (year - 1899) + leap_years(year - 1) - leap_years(1898) + u64::from(year > 1900)
}

impl Moment {
    /// None for a number outside the calendar, which Excel does not show as a date either.
    pub fn new(days: f64, epoch: Epoch) -> Option<Self> {
        if !(0.0..days_before(LAST_YEAR + 1) as f64).contains(&days) {
            return None;
        }
        let milliseconds = (days.fract() * MILLISECONDS_PER_DAY as f64).round() as u64;
        let day_zero = if epoch == Epoch::Of1904 { days_before(1904) } else { days_before(1900) - 1 };
        let days = day_zero + days as u64 + milliseconds / MILLISECONDS_PER_DAY;
        let year = (1899 + days / 366..=LAST_YEAR).find(|&year| days < days_before(year + 1))?;
        let february = days_before(year + 1) - days_before(year) - (365 - 28);
        let (mut month, mut day) = (1, days - days_before(year) + 1);
        for length in [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30] {
            if day <= length {
                break;
            }
            (month, day) = (month + 1, day - length);
        }
        Some(Self { year, month, day, second: milliseconds % MILLISECONDS_PER_DAY / 1000 })
    }
}

impl Display for Moment {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { year, month, day, second } = *self;
        write!(out, "{year:04}-{month:02}-{day:02}")?;
        match second {
            0 => Ok(()),
            _ => write!(out, " {:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60),
        }
    }
}
