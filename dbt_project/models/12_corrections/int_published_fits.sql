-- One row for the coast and one for inland, with the published coefficients as a fit's parameters.
{{ config(materialized="replaced_view", access="private") }}
select
    is_coastal,
    list(coefficient::double order by not is_morning, x_power, y_power)
    || [{{ setting("correction.polynomial_threshold") }}::double] as parameters
from {{ ref("published_suny_coefficients") }}
group by is_coastal
