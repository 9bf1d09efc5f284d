-- One row per airport and day with reports, with its daylight cloud and the fallbacks that the
-- model used.
{{ partitioned_by(ref("int_site_builds")) }}
{% set classes = setting("resource.cloud_classes") %}
with
    days as (
        select
            site_key,
            date,
            count(*) as n_hours,
            avg(hours.sky_cover) as sky_cover,
            avg((hours.sky_cover < {{ classes }} [1])::integer) as clear_share,
            avg((hours.sky_cover > {{ classes }} [2])::integer) as overcast_share,
            coalesce(bool_and(is_cloudless), false) and count(value_w_m2) = n_hours as is_cloudless,
            count(if(cloud_fallback <= {{ sky_rules() | length }}, 1, null)) as n_estimated,
            count(if(cloud_fallback = {{ fallback("cloud_interpolated") }}, 1, null)) as n_carried,
            bit_or(
                {% for name in ["cloud", "dew_point", "pressure"] %}
                    (1::integer << coalesce({{ name }}_fallback, 0)) {{ "|" if not loop.last }}
                {% endfor %}
            ) as used
        from {{ in_batch(ref("int_modelled_hours"), "site_key") }} as hours
        group by site_key, date
    )
select
    site_id,
    date,
    n_hours,
    sky_cover,
    clear_share,
    overcast_share,
    is_cloudless,
    has_snow,
    n_estimated as n_hours_estimated_heights,
    n_carried as n_hours_interpolated,
    nullif(
        concat_ws(
            ', ',
            {% for name in (fallbacks() + ["snow"]) | sort %}
                {% if name == "snow" %} snow_fallback
                {% else %} if((used >> {{ fallback(name) }}) & 1 = 1, '{{ name }}', null)
                {% endif %}
                {{ "," if not loop.last }}
            {% endfor %}
        ),
        ''
    ) as fallbacks
from days
inner join {{ in_batch(ref("int_snow_days")) }} using (site_key, date)
