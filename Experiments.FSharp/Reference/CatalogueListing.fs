namespace Ssvh.Experiments

/// What a catalogue's study files can name, as `ssvh list` prints it.
[<AbstractClass; Sealed>]
type CatalogueListing =
    /// Tables for the terminal.
    static member Text(catalogue: Catalogue) : string = Listing.terminal catalogue

    /// The same tables as a Markdown page.
    static member Markdown(catalogue: Catalogue) : string = Listing.markdown catalogue

    /// The JSON Schema of study files, which gives editors their completion.
    static member Schema(catalogue: Catalogue) : string = Schema.json catalogue
