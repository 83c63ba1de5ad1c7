//! Did-you-mean for names and keywords.

/// The candidate that `word` is most likely a slip for.
pub(crate) fn nearest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let length = word.chars().count();
    if length > 60 {
        return None;
    }
    // One-letter names are all one slip apart, so only their case is worth a hint.
    let allowed = length / 3;
    let folded = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len() <= 4 * (length + allowed))
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

pub fn did_you_mean<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<String> {
    nearest(word, candidates.into_iter().take(10_000)).map(|candidate| format!("did you mean `{candidate}`?"))
}
