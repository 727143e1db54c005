-- The explorer's list. Of simulated games, which can be legion, only the first hundred of each kind.
WITH sizes AS (
    SELECT village, count(*) AS size FROM log_players GROUP BY village
),
claimants AS (
    SELECT village, string_agg(name, ' · ' ORDER BY first, name) AS claimants
    FROM (
        SELECT village, if(rules = 'bbs', split_part(speaker, ' ', -1), speaker) AS name, min(seq) AS first
        FROM all_claims AS claims JOIN villages USING (village) LEFT JOIN source_traits USING (source)
        WHERE role = 'seer'
        GROUP BY village, speaker, rules
    )
    GROUP BY village
),
listed AS (
    SELECT village, title, source, collection, last_day, winner, problem, finished, people
    FROM villages
    LEFT JOIN (SELECT village, population FROM games) USING (village)
    LEFT JOIN (SELECT source, people FROM source_traits) USING (source)
    QUALIFY source <> 'simulated' OR list_contains(?::TEXT[], village)
        OR row_number() OVER (PARTITION BY population ORDER BY length(village), village) <= 100
)
SELECT
    listed.*, village IN (SELECT village FROM extractions WHERE language = 'unknown') AS unreadable,
    coalesce(size, 0) AS size, formation, seers, mediums, claimants,
    row_number() OVER in_order AS place,
    lag(village) OVER in_order AS previous,
    lead(village) OVER in_order AS next
FROM listed
LEFT JOIN sizes USING (village)
LEFT JOIN formations USING (village)
LEFT JOIN claimants USING (village)
WINDOW in_order AS (
    ORDER BY source = 'simulated', NOT people, collection,
        if(people OR source = 'simulated', NULL, size || ' ' || title), length(village), village
)
ORDER BY place;
