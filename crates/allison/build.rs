fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = denote_books::prepare_dialect("allison")?;
    lalrpop::Configuration::new().set_in_dir(&out).set_out_dir(&out).process()
}
