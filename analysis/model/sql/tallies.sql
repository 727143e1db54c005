-- One kind of choice, boiled down for weighing. Options with the same features share a `profile`.
-- Run the numbered files first, then for example:
--     SET VARIABLE kind = 'attack'; SET VARIABLE features = ['option', 'claim', 'verdicts'];
-- `scored` is `possible`, but for options that the paper does not tell apart, so that both are scored alike.
CREATE OR REPLACE TEMP TABLE tallies AS
WITH marked AS (
    SELECT
        *,
        possible OR (option IS NOT NULL AND bool_or(possible) OVER (PARTITION BY observation, paper_choice)) AS scored
    FROM options WHERE kind = getvariable('kind')
),
counted AS (
    SELECT
        observation, action, fold, weight, COLUMNS(lambda name: name IN getvariable('features')),
        count(*) AS offered, count(*) FILTER (possible) AS possible, count(*) FILTER (scored) AS scored
    FROM marked GROUP BY ALL
)
SELECT
    * REPLACE (dense_rank() OVER (ORDER BY observation) - 1 AS observation),
    dense_rank() OVER (ORDER BY row(*COLUMNS(lambda name: name IN getvariable('features')))) - 1 AS profile
FROM counted;
