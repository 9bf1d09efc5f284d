-- One row per sentence on a grid.
{{ config(materialized="ephemeral") }}
select
    null::varchar as site_id,
    8 as position,
    'grid' as topic,
    product,
    format(
        'The grid {} covers {} to {}; {:.1f}% of its values are filled.',
        product,
        strftime(min(date), '%Y-%m'),
        strftime(max(date), '%Y-%m'),
        100 * sum(n_filled_time + n_filled_space) / sum(n_values)
    ) as message
from {{ ref("grid_quality") }}
group by product
