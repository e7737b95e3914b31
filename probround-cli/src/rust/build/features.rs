//! What the flags that choose features mean to a package.

use std::collections::BTreeSet;

use cargo_metadata::Package;

use crate::args::Build;
use crate::rust::packages::Workspace;

/// Cargo unifies features over all the packages that it is asked to build.
pub fn selection(workspace: &Workspace, member: &Package, flags: &Build) -> Vec<String> {
    let mut selection = Vec::new();
    let chosen = workspace.chosen.iter().filter(|id| **id != member.id);
    for package in chosen.filter_map(|id| workspace.member(id)).chain([member]) {
        selection.push(format!("--package={}", package.id));
        let named = flags
            .feature_names()
            .filter_map(|name| feature_of(package, name));
        selection.extend(named.map(|name| match name.contains('/') {
            true => format!("--features={name}"),
            false => format!("--features={}/{name}", package.name),
        }));
    }
    selection.extend(flags.all_features.then(|| "--all-features".to_owned()));
    selection.extend(
        flags
            .no_default_features
            .then(|| "--no-default-features".to_owned()),
    );
    selection
}

/// What a name after `--features` means to the package: its own feature, or `dependency/feature`.
pub fn feature_of<'n>(package: &Package, name: &'n str) -> Option<&'n str> {
    match name.split_once('/') {
        Some((own, feature)) if own == package.name.as_str() => Some(feature),
        Some((other, _)) => {
            let mut dependencies = package.dependencies.iter();
            dependencies
                .any(|own| own.rename.as_ref().unwrap_or(&own.name) == other)
                .then_some(name)
        }
        None => package.features.contains_key(name).then_some(name),
    }
}

/// The features that the flags turn on in a package that is built alone.
pub fn own_features(package: &Package, flags: &Build) -> BTreeSet<String> {
    let mut pending: Vec<&str> = flags
        .feature_names()
        .filter_map(|name| feature_of(package, name))
        .collect();
    pending.extend((!flags.no_default_features).then_some("default"));
    pending.extend(
        package
            .features
            .keys()
            .filter(|_| flags.all_features)
            .map(String::as_str),
    );
    let mut features = BTreeSet::new();
    while let Some(entry) = pending.pop() {
        // `name/feature` turns an optional dependency on, and with it the feature of its name.
        let (name, is_dependency) = entry
            .split_once('/')
            .map_or((entry, false), |(name, _)| (name, true));
        let is_optional = package
            .dependencies
            .iter()
            .any(|own| own.optional && own.rename.as_ref().unwrap_or(&own.name) == name);
        if let Some(implied) = package
            .features
            .get(name)
            .filter(|_| is_optional || !is_dependency)
        {
            if features.insert(name.to_owned()) {
                pending.extend(implied.iter().map(String::as_str));
            }
        }
    }
    features
}
