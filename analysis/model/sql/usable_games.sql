-- The games to learn from, each in one of five folds of its population. `checksum` changes with the game.
CREATE OR REPLACE TEMP TABLE usable_games AS
WITH casts AS (
    SELECT village, sum(hash(hash(name, fate))) AS fates FROM players GROUP BY village HAVING count(role) = count(*)
),
said AS (SELECT village, sum(hash(hash(seq, day, speaker, kind, role, target, species))) AS talk FROM events GROUP BY ALL),
thought AS (SELECT village, sum(hash(hash(day, post_no, speaker, target, lean))) AS leans FROM opinions GROUP BY ALL),
done AS (SELECT village, sum(hash(hash(seq, day, kind, actor, target))) AS deeds FROM actions GROUP BY ALL)
SELECT
    village, population, source,
    (row_number() OVER (PARTITION BY population ORDER BY size, md5(village)) % 5)::INTEGER AS fold,
    hash(digest, fates, talk, leans, deeds) AS checksum
FROM games
JOIN casts USING (village)
JOIN log_digests USING (village)
LEFT JOIN said USING (village)
LEFT JOIN thought USING (village)
LEFT JOIN done USING (village)
WHERE talk_read AND winner IS NOT NULL;

-- Those that `choices` was last made from.
CREATE TEMP TABLE IF NOT EXISTS replayed_games AS FROM usable_games LIMIT 0;
