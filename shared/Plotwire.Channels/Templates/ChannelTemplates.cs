namespace Plotwire.Channels.Templates;

/// <summary>A channel's own templates for one kind of notification. Each overrides the message's template.</summary>
internal sealed record ChannelTemplates(string? Subject = null, string? Body = null);
