namespace Plotwire.Data;

/// <summary>Words to look for in a column's name, in lower case and without accents.</summary>
/// <param name="words">
/// The words, separated by spaces. One that starts with <c>*</c> also matches inside a longer word, for languages that
/// write compounds without spaces.
/// </param>
internal sealed class WordList(string words)
{
    private readonly HashSet<string> whole = [.. words.Split(' ').Select(word => word.TrimStart('*'))];
    private readonly string[] inner = [.. words.Split(' ').Where(word => word[0] == '*').Select(word => word[1..])];

    public bool Has(string word) => Find(word) is not null;

    /// <summary>Whether the name has one of the words, inside or outside its brackets.</summary>
    public bool IsIn(ColumnNameWords name) => FirstIn(name) is not null;

    /// <summary>Whether the whole name is one of the words.</summary>
    public bool Is(ColumnNameWords name) => whole.Contains(name.Key);

    /// <summary>Whether the name is one of the words, or ends with one.</summary>
    public bool Ends(ColumnNameWords name) => Is(name) || (name.Words is [.., var last] && Has(last));

    public string? FirstIn(ColumnNameWords name) =>
        Is(name) ? name.Key : name.Words.Concat(name.Notes).Select(Find).FirstOrDefault(word => word is not null);

    private string? Find(string word) =>
        whole.Contains(word) ? word : Array.Find(inner, part => word.Contains(part, StringComparison.Ordinal));
}
