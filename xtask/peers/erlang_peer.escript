#!/usr/bin/env escript
%%! +S 1 +sbwt none
%% A peer for `cargo xtask interop`.
%%
%% `compile FOLDER RULES FILE...` leaves the compiled modules in the folder, and
%% `serve TYPE FOLDER...` follows the protocol that is described in xtask/src/interop/peer.rs.
-mode(compile).

main(["compile", Folder, Rules | Files]) ->
    Name = "Peer-" ++ Rules,
    ok = file:set_cwd(Folder),
    ok = asn1ct:compile(input(Name, Files), [noobj | options(Rules)]),
    {ok, _} = compile:file(Name, [report_errors, no_copt, no_ssa_opt, no_postopt]);
main(["serve", Type | Folders]) ->
    ok = code:add_pathsa(Folders),
    ok = io:setopts([binary]),
    serve(list_to_atom(Type)).

%% Each set of rules needs an Erlang module of its own. asn1ct names that after the ASN.1 module,
%% or after the list of the files that it merges.
input(Name, [File]) ->
    {ok, Text} = file:read_file(File),
    Renamed = re:replace(Text, "^[A-Z][-\\w]*", Name, [multiline]),
    write(Name ++ ".asn", Renamed);
input(Name, Files) ->
    write(Name ++ ".set.asn", [[File, $\n] || File <- Files]).

write(File, Text) ->
    ok = file:write_file(File, Text),
    File.

codec(Rules) -> binary_to_atom(<<"Peer-", Rules/binary>>).

options("ber") -> [ber];
options("aper") -> [per];
options("uper") -> [uper].

serve(Type) ->
    case io:get_line("") of
        eof -> ok;
        Request ->
            [Source, Target, Digits] = binary:split(string:chomp(Request), <<" ">>, [global]),
            try
                {ok, Value} = (codec(Source)):decode(Type, binary:decode_hex(Digits)),
                {ok, Octets} = (codec(Target)):encode(Type, Value),
                io:put_chars(["ok ", binary:encode_hex(Octets), $\n])
            catch
                _:Reason -> io:format("error ~W~n", [Reason, 20])
            end,
            serve(Type)
    end.
