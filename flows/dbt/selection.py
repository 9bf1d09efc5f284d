"""Which of the project's nodes a refresh builds and tests."""

from typing import Any

_VALIDATION, _REST_OF_VALIDATION = "model.sunhouse.validation", "model.sunhouse.int_derived_scores"


def build_arguments(select: str | None) -> list[str]:
    """`dbt build` for the selected models and everything that they need."""
    arguments = [
        "build",
        "--fail-fast",
        "--vars",
        '{"only_new": true}',
        "--exclude",
        "tag:unstored",
    ]
    if select:
        terms = [t if t.startswith(("+", "@")) else f"+{t}" for t in select.split()]
        arguments += ["--select", *terms, "tag:always", "--indirect-selection", "cautious"]
    return arguments


def adjust_manifest(manifest: Any) -> None:
    """Runs in dbt's process, once the project is parsed."""
    for node in manifest.nodes.values():
        if node.resource_type == "test" and _is_unstored(
            manifest.nodes.get(getattr(node, "attached_node", None))
        ):
            node.tags = [*node.tags, "unstored"]
        elif "workspace" in node.fqn and _VALIDATION in node.depends_on_nodes:
            node.depends_on.add_node(_REST_OF_VALIDATION)


def _is_unstored(node: Any) -> bool:
    """Testing one of our views would run it again; the tables made from it are tested."""
    is_ours = node is not None and "workspace" not in node.fqn
    return is_ours and node.config.materialized in ("view", "ephemeral")
