-- How many of the attacks, guards and divinations in `choices` have one known target? The others are
-- passes, or are known only to be one of several players. `total` is the model's number of observations.
WITH decisions AS (
    SELECT population, action, count(*) = 1 AND bool_and(claim <> 'nobody') AS is_known
    FROM choices
    WHERE action IN ('attack', 'guard', 'divine') AND chosen
    GROUP BY population, action, observation
)
SELECT population, action, count(*) FILTER (is_known) AS count, count(*) AS total
FROM decisions
GROUP BY ALL
ORDER BY ALL;
