"""An analyst's own dbt model."""


def write(inbox):
    models = inbox.parent / "models"
    models.mkdir()
    (models / "my_scores.sql").write_text(
        "select product, geodesic_km(latitude, longitude, 0, 0) as km\n"
        "from {{ ref('validation') }} inner join {{ ref('sites') }} using (site_id)\n"
    )
    (models / "schema.yml").write_text("models:\n  - name: my_scores\n    description: Mine.\n")
    return ""
