namespace Plotwire.Core.Naming;

/// <summary>A workspace is only a name. It is part of every storage key, which isolates workspaces.</summary>
internal static class Workspaces
{
    public const string Default = "default";

    /// <summary>The message attribute with which a publisher names its workspace.</summary>
    public const string Attribute = "workspace";

    public const string Rule = "1 to 63 letters, digits, hyphens or underscores";

    public static bool IsValid(string name) =>
        name.Length is >= 1 and <= 63 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
}
