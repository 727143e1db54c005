-- The explorer's list. Of simulated games, which can be legion, only the first hundred of each kind.
WITH sizes AS (
    SELECT village, count(*) AS size FROM log_players GROUP BY village
),
claimants AS (
    SELECT village, string_agg(name, ' ' ORDER BY day, name) AS claimants
    FROM (
        SELECT village, split_part(speaker, ' ', -1) AS name, min(day) AS day
        FROM claims WHERE role = 'seer' GROUP BY village, speaker
    )
    GROUP BY village
)
SELECT
    village, title, source, collection, coalesce(size, 0) AS size, last_day, winner, problem,
    formation, seers, mediums, claimants
FROM villages
LEFT JOIN (SELECT village, population FROM games) USING (village)
LEFT JOIN sizes USING (village)
LEFT JOIN formations USING (village)
LEFT JOIN claimants USING (village)
QUALIFY source <> 'simulated' OR row_number() OVER (PARTITION BY population ORDER BY length(village), village) <= 100
ORDER BY source = 'simulated', source LIKE 'aiwolf%', collection, length(village), village;
