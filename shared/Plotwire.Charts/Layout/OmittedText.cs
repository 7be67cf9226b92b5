namespace Plotwire.Charts;

/// <summary>Text that was omitted or shortened because it did not fit on the page.</summary>
/// <param name="Subject">The part of the chart. It must be the same string at every image size.</param>
/// <param name="IsLeftOut">True if the text is missing, and false if it is only shortened.</param>
/// <param name="Message">A sentence that tells the user what is lost.</param>
/// <param name="Advice">The advice to give if a larger image would not help.</param>
internal sealed record OmittedText(string Subject, bool IsLeftOut, string Message, string Advice)
{
    /// <summary>Describes one text, such as "the title", that was omitted or shortened.</summary>
    public static OmittedText Of(string subject, bool isLeftOut) => new(
        subject,
        isLeftOut,
        isLeftOut ? $"There is no room for {subject}." : $"{PlainText.Capitalize(subject)} is cut short.",
        "Use a shorter text.");

    /// <summary>Describes names in a list, such as "category names", that were omitted or shortened.</summary>
    public static OmittedText OfNames(string subject, bool isLeftOut, int lost, int count, string example)
    {
        var share = $"{NumberWriter.Count(lost)} of {NumberWriter.Count(count)} {subject}";
        var (verb, such) = lost == 1 ? ("is", ":") : ("are", ", such as");
        return new OmittedText(
            subject,
            isLeftOut,
            $"{share} {verb} {(isLeftOut ? "left out" : "shortened")} for lack of room{such} "
                + $"{PlainText.Quote(example)}.",
            isLeftOut ? "Draw fewer of them, for example with 'filter'." : "Use shorter names.");
    }

    /// <summary>Describes omitted <c>value_labels</c>, optionally for one named series.</summary>
    public static OmittedText OfValues(int lost, int count, string? series = null) => new(
        "value labels",
        IsLeftOut: true,
        $"There is no room for {NumberWriter.Count(lost)} of {NumberWriter.Count(count, "value label")}"
            + (series is null ? "." : $" of {PlainText.Quote(series)}."),
        "Draw fewer values, for example with 'filter' or 'interval'.");

    /// <summary>Whether this concerns the same text as another omission, and is at least as severe.</summary>
    public bool IsSameOrWorse(OmittedText other) => Subject == other.Subject && (IsLeftOut || !other.IsLeftOut);
}
