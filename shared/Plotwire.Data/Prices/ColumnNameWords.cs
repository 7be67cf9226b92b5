using System.Text;

namespace Plotwire.Data;

/// <summary>The words of a column name, without case, accents, numbering and punctuation.</summary>
/// <param name="Words">The words outside brackets.</param>
/// <param name="Notes">The words inside brackets, which mostly give a unit.</param>
internal sealed record ColumnNameWords(string[] Words, string[] Notes)
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûü";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuu";

    /// <summary>The words joined together: <c>Adj_Close (USD)</c> gives <c>adjclose</c>.</summary>
    public string Key { get; } = string.Concat(Words);

    public static ColumnNameWords Of(string name)
    {
        List<string> words = [], notes = [];
        var word = new StringBuilder();
        var inBrackets = false;
        var previous = ' ';

        // macOS writes an accent as a separate character.
        foreach (var raw in name.Where(letter => letter is < '\u0300' or > '\u036F').Append(' '))
        {
            var letter = Fold(raw);
            var isLetter = char.IsLetterOrDigit(letter) || letter == '%';
            var startsWord = (char.IsUpper(raw) && char.IsLower(previous))
                || (IsIdeograph(raw) != IsIdeograph(previous));
            if ((!isLetter || startsWord) && word.Length > 0)
            {
                (inBrackets ? notes : words).Add(word.ToString());
                word.Clear();
            }

            if (isLetter)
            {
                word.Append(letter);
            }

            inBrackets = letter is '(' or '[' || (inBrackets && letter is not (')' or ']'));
            previous = raw;
        }

        // Numbering, as in "1. open" and "4a. close".
        if (words is [{ Length: <= 2 } number, _, ..] && char.IsAsciiDigit(number[0]) && name.Contains(". "))
        {
            words.RemoveAt(0);
        }

        return words.Count == 0 ? new([.. notes], []) : new([.. words], [.. notes]);
    }

    /// <summary>The letter in lower case, without its accent and not full-width.</summary>
    public static char Fold(char letter)
    {
        if (char.IsAscii(letter))
        {
            return char.IsAsciiLetterUpper(letter) ? (char)(letter | ' ') : letter;
        }

        letter = char.ToLowerInvariant(FullWidthText.Of(letter));
        return Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter;
    }

    private static bool IsIdeograph(char letter) => letter is >= '\u3040' and <= '\uD7AF';
}
