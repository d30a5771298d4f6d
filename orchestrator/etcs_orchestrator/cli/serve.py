"""`etcs-lab serve`"""

from pathlib import Path
from typing import Annotated

from typer import Option


def serve(
    host: Annotated[str, Option(help="Address to listen on. Any but loopback needs a token.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="0 takes a free port.")] = 8080,
    data: Annotated[Path, Option(metavar="DIR", help="Where results are kept.")] = Path("results/service"),
    lab: Annotated[Path | None, Option(metavar="FILE", help="Lab file: node addresses and TLS.")] = None,
    node: Annotated[
        list[str] | None, Option(metavar="KIND=HOST:PORT", help="Use this node; may be repeated.")
    ] = None,
    profile: Annotated[Path | None, Option(metavar="FILE", help="Device profile.")] = None,
    jobs: Annotated[int | None, Option(min=1, help="As for `run`.")] = None,
    realtime: Annotated[bool, Option("--realtime", help="Pace every campaign to the wall clock.")] = False,
    in_process: Annotated[bool, Option("--in-process", help="Reference nodes without gRPC.")] = False,
    prune_after: Annotated[
        str | None,
        Option(metavar="AGE", envvar="ETCS_LAB_PRUNE_AFTER", help="Remove traces older than this, as 30d."),
    ] = None,
    prune_above: Annotated[
        str | None,
        Option(
            metavar="SIZE",
            envvar="ETCS_LAB_PRUNE_ABOVE",
            help="Remove the oldest traces while all together take more than this, as 10GB.",
        ),
    ] = None,
    token_file: Annotated[
        Path | None,
        Option(metavar="FILE", help="Holds the token unless ETCS_LAB_TOKEN does. Made if missing."),
    ] = None,
    no_token: Annotated[bool, Option("--no-token", help="Allow any --host without a token.")] = False,
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A host name to answer to when there is no token.")
    ] = None,
    tls_cert: Annotated[Path | None, Option(metavar="FILE", help="PEM certificate: serve HTTPS.")] = None,
    tls_key: Annotated[Path | None, Option(metavar="FILE", help="Its PEM key.")] = None,
) -> None:
    """Serve the REST API and the web console, with local nodes unless others are configured."""
    from etcs_orchestrator.bench.config import load_lab
    from etcs_orchestrator.campaign.runner import Options
    from etcs_orchestrator.service import server
    from etcs_orchestrator.service.pruning import Retention

    endpoint = server.Endpoint(host, port, token_file, no_token, allow_host or (), tls_cert, tls_key)
    options = Options(jobs=jobs, realtime=realtime)
    retention = Retention.parse(prune_after, prune_above)
    config = load_lab(lab, node or (), profile)
    server.serve(endpoint, data, config, options, in_process=in_process, retention=retention)
