-- One kind of choice, boiled down for weighing. Options with the same features share a `profile`, and
-- observations with the same options and outcome are merged. It reads the table `choices` alone, after:
--     SET VARIABLE population = 'people'; SET VARIABLE kind = 'attack'; SET VARIABLE features = ['option', 'claim'];
-- `scored` is `possible`, but for options that the paper does not tell apart, so that both are scored alike.
CREATE OR REPLACE TEMP TABLE tallied_options AS
SELECT
    observation, action, fold, weight, chosen, choice, COLUMNS(getvariable('features')),
    hash(*COLUMNS(getvariable('features'))) AS profile
FROM choices WHERE population = getvariable('population') AND kind = getvariable('kind');

CREATE OR REPLACE TEMP TABLE tallies AS
WITH counted AS (
    SELECT
        observation, action, fold, weight, profile, count(*) AS offered, count(*) FILTER (chosen) AS possible,
        count(*) FILTER (chosen OR option IS NOT NULL AND choice = paper_choice) AS scored
    FROM tallied_options
    JOIN (SELECT observation, min(choice) AS paper_choice FROM tallied_options WHERE chosen GROUP BY ALL) USING (observation)
    GROUP BY ALL
),
signed AS (
    SELECT observation, action, fold, weight, sum(hash(hash(profile, offered, possible))) AS signature FROM counted GROUP BY ALL
),
merged AS (
    SELECT min(observation) AS observation, sum(weight::DECIMAL(18, 9))::DOUBLE AS weight FROM signed GROUP BY action, fold, signature
)
SELECT counted.* REPLACE (merged.weight AS weight) FROM counted JOIN merged USING (observation);
