//! Techniques, and the time that each has had.

use std::cell::Cell;
use std::time::Duration;

/// A reduction, bound or search. Each is defined in its own file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Technique {
    /// Its name in the log and the manual.
    pub name: &'static str,
    /// What a result's `methods` calls it, if it is listed there.
    pub method: Option<&'static str>,
}

impl Technique {
    /// One that `methods` lists.
    pub const fn new(name: &'static str, method: &'static str) -> Self {
        Self { name, method: Some(method) }
    }

    /// One that only the log names.
    pub const fn unlisted(name: &'static str) -> Self {
        Self { name, method: None }
    }

    /// The technique that this thread is running.
    pub fn current() -> Option<Self> {
        CURRENT.get()
    }
}

thread_local! {
    static CURRENT: Cell<Option<Technique>> = const { Cell::new(None) };
}

/// What one technique has done.
#[derive(Clone, Debug)]
pub struct Account {
    pub technique: Technique,
    pub runs: u64,
    pub improvements: u64,
    /// The threads that are running it now.
    running: u32,
    /// The times at which its runs ended, less those at which they began, in seconds.
    balance: f64,
}

impl Account {
    /// Its seconds on all threads, runs that are still going on included.
    pub fn seconds(&self, now: Duration) -> f64 {
        (self.balance + f64::from(self.running) * now.as_secs_f64()).max(0.0)
    }
}

/// The account of each technique, in the order in which they first ran. A technique that calls another is not charged
/// for that time.
#[derive(Debug, Default)]
pub struct Profile {
    pub accounts: Vec<Account>,
}

impl Profile {
    pub fn account(&mut self, technique: Technique) -> &mut Account {
        let place = self.accounts.iter().position(|account| account.technique == technique).unwrap_or_else(|| {
            self.accounts.push(Account { technique, runs: 0, improvements: 0, running: 0, balance: 0.0 });
            self.accounts.len() - 1
        });
        &mut self.accounts[place]
    }

    /// Charges this thread's time to `next` from `now` on, and gives the technique that had it before.
    pub fn switch(&mut self, next: Option<Technique>, now: Duration) -> Option<Technique> {
        let before = CURRENT.replace(next);
        if let Some(account) = before.map(|technique| self.account(technique)) {
            account.running -= 1;
            account.balance += now.as_secs_f64();
        }
        if let Some(account) = next.map(|technique| self.account(technique)) {
            account.running += 1;
            account.balance -= now.as_secs_f64();
        }
        before
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_technique_is_not_charged_to_the_outer_and_a_running_one_is_counted() {
        let (mut profile, at) = (Profile::default(), Duration::from_secs);
        let [outer, inner] = ["outer", "inner"].map(Technique::unlisted);
        profile.switch(Some(outer), at(1));
        let before = profile.switch(Some(inner), at(3));
        profile.switch(before, at(10));
        let seconds: Vec<f64> = profile.accounts.iter().map(|account| account.seconds(at(11))).collect();
        assert_eq!(seconds, [3.0, 7.0]);
        assert_eq!(profile.switch(None, at(11)), Some(outer));
    }
}
