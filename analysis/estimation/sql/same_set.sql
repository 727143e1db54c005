-- The games of $village's collection that have the same teams in the same seats, itself included.
WITH rosters AS (
    SELECT village, collection, list(login ORDER BY seq) AS teams
    FROM players JOIN villages USING (village)
    GROUP BY village, collection
)
SELECT other.village
FROM rosters AS own
JOIN rosters AS other ON other.teams = own.teams AND other.collection IS NOT DISTINCT FROM own.collection
WHERE own.village = $village;
