namespace Plotwire.Charts;

/// <summary>Text that a page had no room for.</summary>
/// <param name="Subject">The part of the chart, named in the same way at every size.</param>
/// <param name="IsLeftOut">True if the text is missing, and false if it is only shortened.</param>
/// <param name="Message">A sentence that tells the user what is lost.</param>
/// <param name="Remedy">A sentence that says what helps when no larger image would.</param>
internal sealed record OmittedText(string Subject, bool IsLeftOut, string Message, string Remedy)
{
    /// <summary>The loss of all or the end of one text, such as "the title".</summary>
    public static OmittedText Of(string subject, bool isLeftOut) => new(
        subject,
        isLeftOut,
        isLeftOut ? $"There is no room for {subject}." : $"{PlainText.Capitalize(subject)} is cut short.",
        "Use a shorter text.");

    /// <summary>The loss of some names of a list, such as "category names".</summary>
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

    /// <summary>The loss of some of the values that <c>value_labels</c> asks for, perhaps of one series.</summary>
    public static OmittedText OfValues(int lost, int count, string? series = null) => new(
        "value labels",
        IsLeftOut: true,
        $"There is no room for {NumberWriter.Count(lost)} of {NumberWriter.Count(count, "value label")}"
            + (series is null ? "." : $" of {PlainText.Quote(series)}."),
        "Draw fewer values, for example with 'filter' or 'interval'.");

    /// <summary>Whether this loss is of the same text as another, and at least as bad.</summary>
    public bool Repeats(OmittedText other) => Subject == other.Subject && (IsLeftOut || !other.IsLeftOut);
}
