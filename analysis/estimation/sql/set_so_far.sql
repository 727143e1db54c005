-- $village and the games before it in its collection that have the same teams in the same seats.
WITH rosters AS (
    SELECT village, collection, list(login ORDER BY seq) AS teams
    FROM players JOIN villages USING (village)
    GROUP BY village, collection
)
SELECT earlier.village
FROM rosters AS own
JOIN rosters AS earlier ON earlier.teams = own.teams AND earlier.collection IS NOT DISTINCT FROM own.collection
WHERE own.village = $village AND earlier.village <= own.village
ORDER BY earlier.village;
