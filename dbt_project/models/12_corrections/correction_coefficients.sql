-- One row per coefficient of each linear and polynomial fit.
{% set terms = [] %}
{% for half in ["morning", "afternoon"] %}
    {% for i in range(6) %}
        {% for j in range(6 - i) %}
            {% do terms.append("%s x^%d y^%d" % (half, i, j)) %}
        {% endfor %}
    {% endfor %}
{% endfor %}
with
    fits as (
        select site_id, product, variable, reference, method, parameters
        from {{ ref("correction_fits") }}
        where method in ('linear', 'polynomial', 'published')
        union all
        select null, product, 'ghi', if(is_coastal, 'coastal', 'inland'), 'pooled', parameters
        from {{ ref("correction_pools") }}
    )
select
    site_id,
    product,
    variable,
    reference,
    method,
    unnest(if(method = 'linear', ['intercept', 'slope'], {{ terms + ["threshold"] }})) as term,
    unnest(parameters) as coefficient
from fits
