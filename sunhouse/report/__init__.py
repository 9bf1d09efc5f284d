"""The report: static pages of plotly charts, drawn from published tables alone."""
