namespace Plotwire.Data;

/// <summary>Generates names that are unique, ignoring case.</summary>
internal sealed class UniqueNames
{
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns the name, with <c>_2</c>, <c>_3</c> and so on added if it is already taken.</summary>
    public string Claim(string name)
    {
        var unique = name;
        for (var copy = 2; !taken.Add(unique); copy++)
        {
            unique = $"{name}_{copy}";
        }

        return unique;
    }
}
