//! Shows on standard error that work is going on.

use std::io::Write;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// A bar that shows only on a terminal, and is cleared when it is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    /// A bar for `total` units of work.
    pub fn counted(title: &str, total: usize) -> Self {
        Self::styled(
            ProgressBar::new(total as u64),
            "{msg} [{bar:30}] {percent:>3}%",
            title,
        )
    }

    /// The same for work that takes so long that a log should show it too.
    pub fn counted_stage(title: &str, total: usize) -> Self {
        Self::counted(title, total).logged(title)
    }

    /// Long work of unknown size.
    pub fn stage(title: &str) -> Self {
        let progress = Self::styled(
            ProgressBar::new_spinner(),
            "{msg} {spinner} {elapsed}",
            title,
        );
        progress.0.enable_steady_tick(Duration::from_millis(200));
        progress.logged(title)
    }

    pub fn advance(&self, units: usize) {
        self.0.inc(units as u64);
    }

    fn styled(bar: ProgressBar, template: &str, title: &str) -> Self {
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        Progress(
            bar.with_style(style.progress_chars("=> "))
                .with_message(title.to_owned()),
        )
    }

    fn logged(self, title: &str) -> Self {
        if self.0.is_hidden() {
            // Progress that cannot be shown is no reason to stop.
            let _ = writeln!(std::io::stderr(), "{title}");
        }
        self
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
