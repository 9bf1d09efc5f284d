"""What dbt knows about the project, for `sunhouse docs` and `sunhouse lineage`."""

import json
import shutil
from pathlib import Path

from sunhouse.flows.dbt import project_folder
from sunhouse.flows.dbt.asking import dbt_on_a_copy
from sunhouse.flows.dbt.comments import column_descriptions, description_of
from sunhouse.workspace import Workspace


def _compiled(project: Path) -> dict[str, str]:
    folder = project / "target" / "compiled" / "sunhouse"
    paths = (folder / model.relative_to(project) for model in project.glob("models/**/*.sql"))
    return {path.stem: path.read_text(encoding="utf-8") if path.exists() else "" for path in paths}


def compiled_models(workspace: Workspace) -> dict[str, str]:
    """Each model's SQL, as the last refresh left it, or else compiled now."""
    models = _compiled(project_folder(workspace))
    if models and all(models.values()):
        return models
    with dbt_on_a_copy(workspace) as dbt:
        dbt.run(["compile", "--exclude", "resource_type:test"])
        return _compiled(dbt.project)


def build_docs(workspace: Workspace) -> Path:
    """The folder of dbt's documentation site, with each column described by its doc block."""
    site = workspace.scratch / "docs"
    site.mkdir(parents=True, exist_ok=True)
    with dbt_on_a_copy(workspace) as dbt:
        dbt.run(["docs", "generate"])
        target, described = dbt.project / "target", column_descriptions(dbt.project)
        for name in ("index.html", "catalog.json"):
            shutil.copyfile(target / name, site / name)
        manifest, catalogue = (
            json.loads((target / f"{n}.json").read_bytes()) for n in ("manifest", "catalog")
        )
    for node_id, stored in catalogue["nodes"].items():
        node = manifest["nodes"][node_id]
        for column in stored["columns"]:
            about = description_of(described, node["name"], column) or ""
            entry = node["columns"].setdefault(column, {"name": column, "meta": {}, "tags": []})
            entry["description"] = entry.get("description") or about
    (site / "manifest.json").write_text(json.dumps(manifest))
    return site
