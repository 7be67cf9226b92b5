namespace Plotwire.Channels.Templates;

/// <summary>A channel's own templates for one kind of notification. Each takes the place of the message's.</summary>
internal sealed record ChannelTemplates(string? Subject = null, string? Body = null);
