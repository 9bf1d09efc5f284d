-- One row per cell and month that has enough days, with what the parameter set needs.
{{ partitioned_by(ref("int_grid_month_builds")) }}
with
    days as (select * exclude (month) from {{ in_batch(ref("int_grid_products"), "partition_id") }})
select
    * replace (
        {% for end in ["lowest", "highest"] %}
            if(is_monthly, null, {{ end }}_1) as {{ end }}_1 {{ ',' if loop.first }}
        {% endfor %}
    )
from {{ month_statistics("days", "partition_id, product, is_monthly, lat_e4, lon_e4") }}
where is_monthly or n_days >= {{ setting("grid.month_days") }}
