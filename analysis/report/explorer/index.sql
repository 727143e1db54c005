-- The explorer's list. Of simulated games, which can be legion, only the first hundred of each kind.
WITH sizes AS (
    SELECT village, count(*) AS size FROM log_players GROUP BY village
),
claimants AS (
    SELECT village, string_agg(name, ' · ' ORDER BY first, name) AS claimants
    FROM (
        SELECT village, split_part(speaker, ' ', -1) AS name, min(seq) AS first
        FROM events WHERE kind = 'co' AND role = 'seer' GROUP BY village, speaker
    )
    GROUP BY village
),
listed AS (
    SELECT village, title, source, collection, last_day, winner, problem
    FROM villages LEFT JOIN (SELECT village, population FROM games) USING (village)
    QUALIFY source <> 'simulated'
        OR row_number() OVER (PARTITION BY population ORDER BY length(village), village) <= 100
)
SELECT
    listed.*, coalesce(size, 0) AS size, formation, seers, mediums, claimants,
    row_number() OVER in_order AS place,
    lag(village) OVER in_order AS previous,
    lead(village) OVER in_order AS next
FROM listed
LEFT JOIN sizes USING (village)
LEFT JOIN formations USING (village)
LEFT JOIN claimants USING (village)
WINDOW in_order AS (
    ORDER BY source = 'simulated', source LIKE 'aiwolf%', collection,
        if(source LIKE 'aiwolf%', size || ' ' || title, NULL), length(village), village
)
ORDER BY place;
