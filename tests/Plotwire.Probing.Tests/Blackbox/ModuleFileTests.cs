using CsCheck;
using Plotwire.ProbeModules.Blackbox;
using Plotwire.Probing.Dns;

namespace Plotwire.Probing.Tests.Blackbox;

public sealed class ModuleFileTests
{
    [Theory]
    [InlineData(
        "http", "valid_status_code: [200]", "valid_status_code is not a field: the valid fields are authorization, ")]
    [InlineData("http", "valid_status_codes: 200", "valid_status_codes must be a list.")]
    [InlineData("http", "valid_status_codes: [hush]", "valid_status_codes must be a whole number from 100 to 999.")]
    [InlineData("http", "follow_redirects: hush", "follow_redirects must be true or false.")]
    [InlineData("http", "body_file: hush.txt", "body_file is not supported: Plotwire reads no file, so give")]
    [InlineData("http", "bearer_token_file: hush.txt", "bearer_token_file is not supported")]
    [InlineData("http", "basic_auth: {password_file: hush.txt}", "basic_auth.password_file is not supported")]
    [InlineData("http", "basic_auth: hush", "basic_auth must be a mapping.")]
    [InlineData("http", "authorization: {credentials_file: hush}", "authorization.credentials_file is not supported")]
    [InlineData("http", "http_headers: {A: {files: [hush]}}", "http_headers.A.files is not supported")]
    [InlineData("http", "tls_config: {ca_file: hush.pem}", "tls_config.ca_file is not supported")]
    [InlineData("http", "tls_config: {ca: hush}", "tls_config.ca must be certificates in PEM.")]
    [InlineData("http", "tls_config: {key: hush}", "tls_config.cert is missing.")]
    [InlineData("http", "tls_config: {max_version: TLS11}", "tls_config.max_version is below min_version")]
    [InlineData("http", "proxy_url: http://hush", "proxy_url is not supported")]
    [InlineData("http", "oauth2: {client_secret: hush}", "oauth2 is not supported")]
    [InlineData("http", "enable_http3: true", "enable_http3 is not supported")]
    [InlineData("http", "fail_if_body_json_matches_cel: hush", "fail_if_body_json_matches_cel is not supported")]
    [InlineData("http", "headers: {A: \"hush\\r\\nB: c\"}", "headers.A must be one line.")]
    [InlineData("http", "headers: {Content-Length: 5}", "headers.Content-Length is not a header that can be set.")]
    [InlineData("http", "body_size_limit: 1GB", "body_size_limit must be a size such as 512KB, and at most 32MB.")]
    [InlineData("http", "fail_if_body_matches_regexp: ['(hush']", "fail_if_body_matches_regexp is not a regular")]
    [InlineData("http", "fail_if_body_matches_regexp: ['(a)\\1']", "fail_if_body_matches_regexp repeats too much, or")]
    [InlineData("http", "fail_if_body_matches_regexp: ['(a{999}){999}']", "fail_if_body_matches_regexp repeats too")]
    [InlineData("http", "fail_if_header_matches: [{header: A}]", "fail_if_header_matches.regexp is missing.")]
    [InlineData("http", "fail_if_body_matches_regexp: ['[+-\\d]']", "fail_if_body_matches_regexp has a range that")]
    [InlineData("http", "authorization: { credentials:hush }", "authorization.credentials… is not a field")]
    [InlineData("http", "authorization: { credentials hush }", "authorization.credentials… is not a field")]
    [InlineData("http", "basic_auth: { password=hush }", "basic_auth.password… is not a field")]
    [InlineData("http", "headers: { X-Key:hush }", "headers.X-Key… is not a header that can be set. A colon needs a")]
    [InlineData("tcp", "source_ip_address: 127.0.0.1", "source_ip_address is not supported")]
    [InlineData("tcp", "query_response: [{send: !!binary hush!}]", "query_response.send must be base64.")]
    [InlineData("dns", "query_name: a..hush", "query_name must be a domain name.")]
    [InlineData("dns", "query_type: A", "query_name is missing.")]
    [InlineData("icmp", "ttl: 256", "ttl must be a whole number from 0 to 255.")]
    public void An_error_names_its_line_and_its_field_and_never_its_value(string prober, string field, string message)
    {
        var refusal = Refusal($"modules:\n  it:\n    prober: {prober}\n    {prober}:\n      {field}\n");

        Assert.StartsWith($"line 5: modules.it.{prober}.{message}", Assert.Single(refusal.Errors).ToString());
        Assert.DoesNotContain("hush", refusal.Message + refusal.Errors[0].Field);
    }

    [Theory]
    [InlineData("", "line 1: modules is missing.")]
    [InlineData("- a", "line 1: modules is missing.")]
    [InlineData("modules: {}\nmodule: {}", "line 2: module is not a field")]
    [InlineData("modules:\n  a: {prober: tcp}\n  a: {prober: tcp}", "line 3: This key was given on line 2 already.")]
    [InlineData("modules:\n  a:\n    prober: http\n   timeout: 5s", "line 4: This is not YAML.")]
    [InlineData("modules:\n  a: [b,\n  c: d", "This is not YAML.")]
    [InlineData("modules:\n  a: *hush", "line 2: This alias has no anchor.")]
    [InlineData("modules: {}\n---\nmodules: {}", "line 2: A second document")]
    [InlineData("modules:\n  a: {prober: grpc}", "line 2: modules.a.prober is grpc, which is not supported.")]
    [InlineData("modules:\n  a: {prober: tcp, http: {}}", "line 2: modules.a.http would have no effect")]
    [InlineData("modules:\n  a: {prober: tcp, timeout: 5}", "line 2: modules.a.timeout must be a duration")]
    [InlineData("modules:\n  a:", "line 2: modules.a.prober is missing.")]
    [InlineData("modules:\n  a: {prober: grpc}", "has no usable module")]
    [InlineData("modules:\n  a: {prober: tcp, fail_if_cert_expires_within: 1d}", "the module does not use TLS")]
    [InlineData("modules:\n  a: {prober: tcp}\n  b: {prober: grpc, timout: 1s}", "were: line 3: modules.b.timout is")]
    public void A_file_of_the_wrong_shape_is_refused(string text, string message) =>
        Assert.Contains(message, Refusal(text).Message);

    [Theory]
    [InlineData("prober: grpc, grpc: {tls: true}", "prober")]
    [InlineData("prober: websocket", "prober")]
    [InlineData("prober: tcp, timeout: 5m", "timeout")]
    [InlineData("prober: tcp, http: {method: GET}", "http")]
    [InlineData("prober: http, http: {enable_http3: true, valid_http_versions: [HTTP/3.0]}", "http.enable_http3")]
    [InlineData("prober: http, http: {oauth2: {client_secret: hush}}", "http.oauth2")]
    [InlineData("prober: http, http: {body_size_limit: 1GB}", "http.body_size_limit")]
    [InlineData("prober: http, http: {tls_config: {cert_file: a.pem, key: hush}}", "http.tls_config.cert_file")]
    [InlineData("prober: tcp, tcp: {query_response: [{expect: '(?U)a+'}]}", "tcp.query_response.expect")]
    [InlineData(@"prober: tcp, tcp: {query_response: [{expect: '\p{Greek}'}]}", "tcp.query_response.expect")]
    [InlineData("prober: dns, dns: {query_name: shop.test, query_type: HTTPS}", "dns.query_type")]
    public void A_module_with_an_unsupported_feature_is_skipped_and_the_rest_load(string module, string field)
    {
        var modules = ProbeModuleFile.Parse($"modules:\n  good: {{prober: tcp}}\n  it: {{{module}}}");

        Assert.Equal(["good"], modules.Usable.Keys);
        Assert.Single(modules.Skipped["it"]);
        Assert.StartsWith($"The module it is skipped: line 3: modules.it.{field} ", Assert.Single(modules.Warnings));
        Assert.DoesNotContain("hush", modules.Warnings[0]);
    }

    [Fact]
    public void Warnings_are_bounded()
    {
        var lacking = Enumerable.Range(0, 60).Select(number => $"m{number}: {{prober: grpc}}, ");

        var warnings = ProbeModuleFile.Parse($"modules: {{{string.Concat(lacking)}good: {{prober: tcp}} }}").Warnings;

        Assert.Equal((51, "10 more are skipped."), (warnings.Count, warnings[^1]));
    }

    [Fact]
    public void A_stored_file_that_breaks_a_newer_rule_loses_only_that_module()
    {
        var modules = ProbeModuleFile.ParseStored(
            "modules: {a: {prober: icmp, fail_if_cert_expires_within: 1d}, b: {prober: tcp}}");

        Assert.Equal(("b", "a"), (modules.Usable.Keys.Single(), modules.Skipped.Keys.Single()));
    }

    [Theory]
    [InlineData("prober: http", true)]
    [InlineData("prober: icmp", false)]
    [InlineData("prober: tcp", false)]
    [InlineData("prober: tcp, tcp: {tls: true}", true)]
    [InlineData("prober: tcp, tcp: {query_response: [{starttls: true}]}", true)]
    [InlineData("prober: dns, dns: {query_name: a}", false)]
    [InlineData("prober: dns, dns: {query_name: a, transport_protocol: tcp, dns_over_tls: true}", true)]
    public void A_module_reports_whether_it_may_use_TLS(string module, bool could) =>
        Assert.Equal(could, ProbeModuleFile.Parse($"modules: {{it: {{{module}}} }}").Usable["it"].Options.MayUseTls);

    [Fact]
    public void All_errors_are_reported_at_once_in_line_order()
    {
        var refusal =
            Refusal("modules:\n  a:\n    colour: red\n    timeout: soon\n    prober: tcp\n  b: {prober: ftp}");

        Assert.Equal([3, 4, 6], refusal.Errors.Select(fault => fault.Line));
    }

    [Fact]
    public void The_manuals_example_loads_and_it_names_each_built_in_module()
    {
        var manual = File.ReadAllText(Checkout.PathOf("docs/monitors.md"));

        Assert.Equal(
            ["api_healthy", "shop_resolves"],
            ProbeModuleFile.Parse(manual.Split("```yaml")[1].Split("```")[0]).Usable.Keys);
        Assert.All(ProbeModuleFile.BuiltIn.Keys, name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public void Aliases_and_nesting_are_bounded()
    {
        var doubling = Enumerable.Range(1, 12)
            .Select(level => $"a{level}: &a{level} [{string.Join(',', Enumerable.Repeat($"*a{level - 1}", 9))}]\n");

        Assert.Contains("too large", Refusal($"a0: &a0 x\n{string.Concat(doubling)}").Message);
        Assert.Contains("nested more than", Refusal(string.Concat(Enumerable.Repeat("- ", 100_000))).Message);
    }

    [Fact]
    public void A_listing_has_no_secret_even_behind_an_alias_or_in_a_comment()
    {
        var modules = ProbeModuleFile.Parse("""
            modules:
              web:
                prober: http # The old password was hush.
                timeout: 1m30s
                http:
                  enable_http3: false
                  basic_auth: {username: ann, password: &word hush}
                  headers: {X-Key: *word, Accept: text/html}
                  http_headers: {Accept-Language: {values: [en], secrets: [hush]}}
                  body: hush
              cache: {prober: tcp, tcp: {query_response: [{send: AUTH hush}, {expect: OK}]}}
            """).Usable;

        var listing = string.Concat(modules.Values.Select(module => module.Listing.GetRawText()));
        Assert.DoesNotContain("hush", listing);
        Assert.Contains("""{"X-Key":"<secret>","Accept":"text/html"}""", listing);
        Assert.Equal(TimeSpan.FromSeconds(90), modules["web"].Timeout);
    }

    [Theory]
    [InlineData(@"^\d+$", "٣", false)]
    [InlineData(@"^[\d\s]+$", "1 2", true)]
    [InlineData(@"^[^\W]+\S\D$", "a_!x", true)]
    [InlineData(@"^[[:upper:][:digit:]]+$", "A1", true)]
    [InlineData(@"^[a-z-[]$", "[", true)]
    [InlineData(@"^[$(]\pL\x{21}$", "$é!", true)]
    [InlineData(@"(?m:a$)\nb$", "a\nb\n", false)]
    [InlineData(@"(?m:a$)\nb$", "a\nb", true)]
    [InlineData(@"\Qa.b", "a-b", false)]
    [InlineData(@"^[\w-_]+$", "a-_", true)]
    [InlineData(@"^[\w-.]+$", "a-b.c", true)]
    [InlineData(@"[\w-~]", "{", false)]
    [InlineData(@"^[\s-x]+$", " -x", true)]
    [InlineData(@"[\s-x]", "a", false)]
    [InlineData(@"^[^\s-x]$", "a", true)]
    [InlineData(@"^[\w-\s]+$", "a- ", true)]
    [InlineData(@"^[\pL-z\p{Nd}-a]+$", "é-1", true)]
    [InlineData(@"[[:blank:]-x][[:space:]-x]", "aa", false)]
    [InlineData(@"^[[:blank:]-x][[:space:]-x][[:cntrl:]-x][[:word:]-.]$", "----", true)]
    [InlineData(@"^[\w--/][\--/]$", "..", true)]
    [InlineData(@"[a\x{2D}z]", "m", false)]
    [InlineData(@"^[]\x41-\x43-]+$", "]B-", true)]
    public void A_pattern_means_what_it_does_in_Go(string pattern, string text, bool matches) =>
        Assert.Equal(matches, new GoRegex(pattern).IsMatch(text));

    [Fact]
    public void A_pattern_that_would_backtrack_for_ever_ends() =>
        Assert.False(new GoRegex("^(a+)+$").IsMatch($"{new string('a', 100_000)}!"));

    [Fact]
    public void Groups_are_numbered_in_their_order_named_or_not()
    {
        var pattern = new GoRegex("(?P<first>a)(?:-)(b)");

        Assert.Equal("a b a $ .", pattern.Expand("$1 ${2} $first $$ ${9}$other.", pattern.Match("a-b")));
    }

    [Fact]
    public void A_randomly_corrupted_file_is_parsed_or_refused()
    {
        const string Good = """
            modules:
              a: &a {prober: http, timeout: 5s, http: {headers: {A: "b"}, body: !!binary AA==}}
              b:
                <<: *a
              c:
                prober: dns
                dns:
                  query_name: shop.test
                  valid_rcodes:
                    - NOERROR
            """;
        var edits = Gen.Select(Gen.Int[0, Good.Length - 40], Gen.Int[0, 6], Gen.Char["{}[]:,&*!|>'\"%#-?\\ \n\ta1\0é"])
            .Array[1, 4];
        var random = new PCG(1, 8);

        var refused = Enumerable.Range(0, 3_000).Count(_ =>
        {
            var text = edits.Generate(random, null, out var _)
                .Aggregate(
                    Good, (text, edit) => text.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, $"{edit.Item3}"));
            var fault = Record.Exception(() => ProbeModuleFile.Parse(text));
            Assert.True(fault is null or ProbeModuleFileException, $"{text}\n{fault}");
            return fault is not null;
        });

        Assert.InRange(refused, 1_000, 2_999);
    }

    [Fact]
    public void A_randomly_corrupted_DNS_answer_is_parsed_or_refused()
    {
        var good = NameServer.AnswerTo([.. new byte[12], 4, .. "shop"u8, 4, .. "test"u8, 0, 0, 255, 0, 1]);
        var edits = Gen.Select(Gen.Int[0, good.Length - 1], Gen.OneOf(Gen.Byte, Gen.Const((byte)0xC0))).Array[1, 4];
        var random = new PCG(1, 8);

        var refused = Enumerable.Range(0, 5_000).Count(_ =>
        {
            var message = good.ToArray();
            Array.ForEach(edits.Generate(random, null, out var _), edit => message[edit.Item1] = edit.Item2);
            var fault = Record.Exception(() => DnsReader.Read(message));
            Assert.True(fault is null or InvalidDataException, $"{Convert.ToHexString(message)}\n{fault}");
            return fault is not null;
        });

        Assert.InRange(refused, 1_000, 4_999);
    }

    private static ProbeModuleFileException Refusal(string text) =>
        Assert.Throws<ProbeModuleFileException>(() => ProbeModuleFile.Parse(text));
}
