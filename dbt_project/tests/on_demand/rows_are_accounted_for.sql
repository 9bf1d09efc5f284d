-- Rows in = kept + rejected, from the files to QC.
with
    stored as (
        select path, count(*) as n_stored
        from {{ source("raw", "samples") }}
        inner join {{ source("raw", "files") }} using (file_id)
        group by all
    ),
    files as (
        select
            rows_loaded >= n_stored as stored_rows_were_counted,
            rows_rejected = coalesce(n_listed, 0) as rejected_rows_are_listed
        from {{ ref("files") }}
        left join stored using (path)
        left join
            (select path, count(*) as n_listed from {{ ref("rejects") }} group by all) using (path)
    ),
    rejects as (select coalesce(cause, '') != '' as has_a_cause from {{ ref("rejects") }}),
    kept as (
        select site_id, product, variable, count(*) as n_kept from {{ ref("samples") }} group by all
    ),
    -- By product, since the settings may swap variables. A grid's samples come from no segment.
    given as (
        select site_id, product, sum(n_samples) as n_given
        from {{ source("raw", "segments") }}
        semi join (from {{ ref("sites") }} where latitude + longitude is not null) using (site_id)
        anti join {{ source("raw", "grid_segments") }} using (product)
        group by all
    ),
    samples as (
        select
            case
                when n_repeated is null
                then coalesce(n_kept, 0) = n_given
                else n_kept + n_repeated <= n_given
            end as are_kept_unless_repeated
        from given
        left join
            (select site_id, product, sum(n_kept) as n_kept from kept group by all) using (
                site_id, product
            )
        left join
            (
                select site_id, product, sum(n_repeated) as n_repeated
                from {{ ref("file_overlaps") }}
                group by all
            ) using (site_id, product)
    ),
    file_overlaps as (
        select n_conflicts between 0 and n_repeated as conflicts_are_repeats
        from {{ ref("file_overlaps") }}
    ),
    qc_summary as (
        select n_passed + n_failed + n_untestable = coalesce(n_kept, 0) as counts_each_sample_once
        from {{ ref("qc_summary") }}
        left join kept using (site_id, product, variable)
        where test in ('source_flag', 'exclusion', 'physical_limit')
    ),
    qc_losses as (
        select {{ is_ascending([0, "sum(daylight_hours_pct)", 100]) }} as losses_are_a_share
        from {{ ref("qc_losses") }}
        group by site_id, product, variable
    ),
    sources as (
        select n_files > 0 and files.format is not distinct from own.format as name_a_loaded_file
        from {{ ref("sources") }} as own
        left join {{ ref("files") }} as files on first_path = path
    ),
    runs as (
        select status = 'published' or message is not null as a_failure_says_why
        from {{ ref("runs") }}
    )
    {{
        broken_rules(
            [
                "files",
                "rejects",
                "samples",
                "file_overlaps",
                "qc_summary",
                "qc_losses",
                "sources",
                "runs",
            ]
        )
    }}
