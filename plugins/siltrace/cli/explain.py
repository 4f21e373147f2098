"""`siltrace explain`."""

import click

from siltrace.model.findings import CannotRun, suggestion


@click.command("explain")
@click.argument("code", metavar="[RULE]", required=False)
def command(code: str | None) -> None:
    """Give a rule's reason and remedy, or list the rules."""
    from siltrace.rules.catalogue import RULES
    from siltrace.views.reference import explanation

    if code is None:
        click.echo("\n".join(f"{rule.code:<22} {rule.severity:<8} {rule.when}" for rule in RULES.values()))
    elif rule := RULES.get(code.strip("[]").lower()):
        click.echo(explanation(rule))
    else:
        raise CannotRun(f"There is no rule {code}. {suggestion(code, RULES)}`siltrace explain` lists them.")
