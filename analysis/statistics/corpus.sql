-- What does the database hold? One row a population, people first.
WITH talk AS (
    SELECT village, count(*) AS posts FROM posts WHERE channel = 'public' GROUP BY village
),
statements AS (
    SELECT
        village,
        count(*) FILTER (kind = 'co') AS claims,
        count(*) FILTER (kind IN ('divined', 'identified')) AS results
    FROM events
    GROUP BY village
),
corrected AS (
    SELECT village, count(*) AS corrections FROM candidates WHERE 'correction' IN (rule_id, dropped) GROUP BY village
),
deaths AS (
    SELECT
        village,
        count(*) FILTER (fate <> 'survived' AND (fate <> 'unknown' OR players.last_day < games.last_day)) AS deaths,
        count(*) FILTER (fate NOT IN ('survived', 'unknown')) AS explained
    FROM players JOIN games USING (village)
    GROUP BY village
)
SELECT
    population,
    count(*) AS villages,
    count(winner) AS decided,
    count(*) FILTER (talk_read) AS talk_read,
    coalesce(sum(posts), 0)::BIGINT AS posts,
    coalesce(sum(claims), 0)::BIGINT AS claims,
    coalesce(sum(results), 0)::BIGINT AS results,
    sum(deaths)::BIGINT AS deaths,
    sum(explained)::BIGINT AS deaths_with_cause,
    coalesce(sum(corrections), 0)::BIGINT AS corrections
FROM games
LEFT JOIN talk USING (village)
LEFT JOIN statements USING (village)
LEFT JOIN corrected USING (village)
JOIN deaths USING (village)
GROUP BY population
ORDER BY population <> 'people', population NOT IN (SELECT population FROM source_traits WHERE people),
    population LIKE 'simulated%', villages DESC, population;
