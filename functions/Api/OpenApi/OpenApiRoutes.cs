using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Channels.Sending;
using Plotwire.Core.Documents;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.OpenApi;

/// <summary>Serves the OpenAPI document. It is put together when first asked for, so no cold start waits.</summary>
internal sealed class OpenApiRoutes(IServiceProvider services) : IRouteGroup
{
    public void Map(Router router)
    {
        var answer = new Lazy<IResult>(() => Responses.Public(Describe(router)));
        router.Map("GET", "/openapi.json", Access.Anyone, _ => Task.FromResult(answer.Value));
    }

    private ReadOnlyMemory<byte> Describe(Router router)
    {
        // serve has routes of its own, whose parts are in its own assembly.
        var assemblies = services.GetServices<IRouteGroup>().Select(resource => resource.GetType().Assembly);
        var document = OpenApiParts.Join(assemblies.Distinct());
        Conventions.Apply(document, router.Routes);
        Vocabulary.AddJob(document);
        Vocabulary.AddUploadOptions(document);
        Vocabulary.AddChannelTypes(document, services.GetRequiredService<ChannelTypes>());
        return PlainJson.Object(json =>
        {
            foreach (var (name, value) in document)
            {
                json.WritePropertyName(name);
                value!.WriteTo(json);
            }
        });
    }
}
