{# In this order, the first test that a value fails is given as the reason. #}
{% macro qc_tests() %}
    {{
        return(
            [
                "source_flag",
                "exclusion",
                "copied",
                "physical_limit",
                "cimis_rule",
                "rare_limit",
                "tracker_off",
                "closure",
                "diffuse_ratio",
                "k_index",
                "stuck",
                "straight_line",
            ]
        )
    }}
{% endmacro %}

{% macro qc_bit(test) -%} {{ 2 ** qc_tests().index(test) }} {%- endmacro %}

{# The bits of readings that the provider or the user has already disowned. #}
{% macro disowned_bits() -%}
    ({{ qc_bit("source_flag") }} | {{ qc_bit("exclusion") }})
{%- endmacro %}

{# The tests that judge whole days, in the order in which one is given as the reason. #}
{% macro day_tests() %}
    {{ return(["misplaced", "unit_change", "dead_sensor", "repeated"]) }}
{% endmacro %}

{% macro is_run(test) -%}
    not list_contains({{ setting("qc.skip") }}::varchar[], {{ test }})
{%- endmacro %}

{# The bits of `tests` from the columns named for them, in which true fails and NULL is untestable. #}
{% macro qc_outcomes(tests) -%}
    (
        {% for test in tests %}
            case
                when {{ test }} is null
                then 0
                when {{ test }}
                then {{ qc_bit(test) }} + {{ as_tested(qc_bit(test)) }}
                else {{ as_tested(qc_bit(test)) }}
            end {{ "|" if not loop.last }}
        {% endfor %}
    ) as outcomes
{%- endmacro %}

{# In `outcomes` the low 16 bits are the tests that failed, and the high ones those that could be run. #}
{% macro as_tested(bits) -%}({{ bits }} << 16) {%- endmacro %}

{# The bits of the tests that the settings do not skip. #}
{% macro run_bits() -%}
    (
        {% for test in qc_tests() %}
            ({{ is_run("'" ~ test ~ "'") }})::integer
            * {{ qc_bit(test) }} {{ "+" if not loop.last }}
        {% endfor %}
    )
{%- endmacro %}

{% macro first_failed_test(bits) -%}
    case
        when {{ bits }} = 0
        then null
        {% for test in qc_tests() %}
            when {{ bits }} & {{ qc_bit(test) }} > 0 then '{{ test }}'
        {% endfor %}
    end
{%- endmacro %}

{# The highest value that a BSRN limit allows, where `variable` is in scope. #}
{% macro bsrn_ceiling(level, normal="normal_w_m2", toa="toa_w_m2") -%}
    case
        {% for name in ["ghi", "dni", "dhi", "lwd"] %}
            {% set limit = setting("qc." ~ level ~ "_" ~ name) %}
            when variable in ('{{ name }}', '{{ name }}_clear')
            then
                {{ limit }} [2] * {{ normal }} * pow({{ toa }} / {{ normal }}, {{ limit }} [3])
                + {{ limit }} [4]
        {% endfor %}
    end
{%- endmacro %}

{# A BSRN limit of `variable`, as the columns that `outside_bsrn` reads. #}
{% macro bsrn_terms(level) -%}
    {% for term in ["lowest", "factor", "power", "offset"] %}
        {% set place = loop.index %}
        case
            {% for name in ["ghi", "dni", "dhi", "lwd"] %}
                when variable in ('{{ name }}', '{{ name }}_clear')
                then {{ setting("qc." ~ level ~ "_" ~ name) }} [{{ place }}]
            {% endfor %}
        end as {{ level }}_{{ term }} {{ "," if not loop.last }}
    {% endfor %}
{%- endmacro %}

{# Most values pass under the curve's tangent at the zenith, which spares them the slow power. #}
{% macro outside_bsrn(level) -%}
    case
        when value_w_m2 < {{ level }}_lowest
        then true
        when value_w_m2 <= {{ level }}_offset
        then false
        when
            {{ level }}_power >= 1
            and value_w_m2
            < {{ level }}_offset
            + {{ level }}_factor * (normal_w_m2 + {{ level }}_power * (toa_w_m2 - normal_w_m2))
        then false
        else
            value_w_m2
            > {{ level }}_offset
            + {{ level }}_factor * normal_w_m2 * pow(toa_w_m2 / normal_w_m2, {{ level }}_power)
    end
{%- endmacro %}

{#
    The samples in long runs. `links` has a row for each sample that carries a run on; a run also
    takes in the `n_before` samples that its first link looks back on.
#}
{% macro long_runs(links, n_before, min_samples, min_seconds=0) -%}
    (
        select
            stream_id,
            unnest(
                generate_series(
                    min(start_utc) - to_seconds({{ n_before }} * step_s),
                    max(start_utc),
                    to_seconds(step_s)
                )
            ) as start_utc
        from
            (
                select
                    *,
                    epoch(start_utc)
                    - step_s * row_number() over (partition by stream_id order by start_utc) as run
                from {{ links }}
            )
        group by stream_id, step_s, run
        having count(*) + {{ n_before }} >= greatest({{ min_samples }}, {{ min_seconds }} / step_s)
    )
{%- endmacro %}

{# Whether a month's `envelope` is too far under (-1) or over (1) a clear sky's transmittance; else 0. #}
{% macro envelope_side(transmittance) -%}
    case
        when envelope < (1 - {{ setting("qc.envelope_low") }}) * {{ transmittance }}
        then -1
        when envelope > (1 + {{ setting("qc.envelope_high") }}) * {{ transmittance }}
        then 1
        else 0
    end
{%- endmacro %}

{# The most that an estimate may be: the top of the atmosphere, or BSRN's limit for DNI and hourly DHI. #}
{% macro physical_ceiling(is_hour) -%}
    case
        when variable like 'lwd%'
        then {{ setting("qc.physical_lwd") }} [4]
        when toa_w_m2 = 0
        then 0
        when variable = 'dni' or ({{ is_hour }} and variable = 'dhi')
        then {{ bsrn_ceiling("physical", normal_on("date")) }}
        else toa_w_m2
    end
{%- endmacro %}
