//! The flags that mean what they do in Cargo.

use std::str::FromStr;

use clap::Args;

/// Which build of a package is meant.
#[derive(Clone, Debug, Default, Args)]
pub struct Build {
    /// Features to turn on, split by spaces or commas; may be repeated
    #[arg(short = 'F', long, value_name = "FEATURES")]
    pub features: Vec<String>,
    /// Turn on every feature
    #[arg(long)]
    pub all_features: bool,
    /// Leave the `default` feature off
    #[arg(long)]
    pub no_default_features: bool,
    /// The target triple to read the code for [default: the host]
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Read the code of a release build, in which `debug_assertions` is off
    #[arg(short, long)]
    pub release: bool,
}

impl Build {
    /// Each feature that was named: `fast`, or `package/fast`.
    pub fn feature_names(&self) -> impl Iterator<Item = &str> {
        let names = self.features.iter().flat_map(|list| list.split([' ', ',']));
        names.filter(|name| !name.is_empty())
    }
}

/// What `-p` takes: a name or a glob, and perhaps `@` and all or the start of a version.
#[derive(Clone, Debug)]
pub struct PackageSpec {
    pub text: String,
    name: glob::Pattern,
    version: Option<String>,
}

impl FromStr for PackageSpec {
    type Err = glob::PatternError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, version) = text.split_once('@').unzip();
        Ok(PackageSpec {
            text: text.to_owned(),
            name: glob::Pattern::new(name.unwrap_or(text))?,
            version: version.map(str::to_owned),
        })
    }
}

impl PackageSpec {
    pub fn matches(&self, name: &str, version: &str) -> bool {
        let fits = |start: &String| {
            let rest = version.strip_prefix(start);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '+']))
        };
        self.name.matches(name) && self.version.as_ref().is_none_or(fits)
    }
}
