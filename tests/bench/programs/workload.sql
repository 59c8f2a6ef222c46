-- A small shop's database: filled, indexed, queried and changed. Each query orders its rows fully.

CREATE TABLE syllable(id INTEGER PRIMARY KEY, text TEXT NOT NULL);
INSERT INTO syllable VALUES (0, 'ka'), (1, 'lo'), (2, 'mi'), (3, 'nu'), (4, 'end'), (5, 'sub'), (6, 'tra'),
    (7, 'hen'), (8, 'ri'), (9, 'so'), (10, 'vel');

-- Park and Miller's generator, since random() differs between versions.
CREATE TABLE draw(id INTEGER PRIMARY KEY, value INTEGER NOT NULL);
WITH RECURSIVE series(id, value) AS (
    SELECT 1, 20240229 UNION ALL SELECT id + 1, value * 48271 % 2147483647 FROM series WHERE id < 29000)
INSERT INTO draw SELECT * FROM series;

CREATE TABLE customer(id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT NOT NULL, referrer INTEGER);
CREATE TABLE product(code TEXT PRIMARY KEY, category INTEGER NOT NULL, cents INTEGER CHECK (cents > 0)) WITHOUT ROWID;
CREATE TABLE sale(id INTEGER PRIMARY KEY, customer INTEGER, product TEXT, quantity INTEGER, day INTEGER, note TEXT);

BEGIN;
INSERT INTO customer
SELECT draw.id, upper(substr(a.text, 1, 1)) || substr(a.text, 2) || b.text || c.text, c.text || a.text || 'ton',
    CASE WHEN draw.id > 5 THEN 1 + value % (draw.id - 1) END
FROM draw JOIN syllable a ON a.id = value % 11 JOIN syllable b ON b.id = value / 11 % 11
    JOIN syllable c ON c.id = value / 121 % 11
WHERE draw.id <= 2000;
INSERT INTO product SELECT printf('P%04d', id), value % 12, 50 + value / 12 % 9950 FROM draw WHERE id <= 400;
INSERT INTO sale
SELECT id, 1 + value % 1990, printf('P%04d', 1 + value / 2000 % 400), 1 + value / 7 % 9, value / 13 % 365,
    CASE value % 4 WHEN 0 THEN 'gift, ref ' || value WHEN 1 THEN 'Rush order ' || hex(value % 1000) WHEN 2 THEN '' END
FROM draw;
COMMIT;

CREATE INDEX sale_by_customer ON sale(customer, day);
CREATE INDEX sale_by_product ON sale(product);
CREATE INDEX customer_by_name ON customer(name COLLATE NOCASE);
CREATE VIEW takings AS
SELECT sale.*, category, quantity * cents AS amount FROM sale JOIN product ON product.code = sale.product;

SELECT 'categories', category, count(*), sum(amount), printf('%.1f', avg(quantity))
FROM takings GROUP BY category ORDER BY sum(amount) DESC, category LIMIT 3;

SELECT 'cities', city, count(DISTINCT customer.id), sum(amount)
FROM customer JOIN takings ON takings.customer = customer.id
GROUP BY city HAVING count(*) > 50 ORDER BY 4 DESC, city LIMIT 3;

SELECT 'patterns', sum(note LIKE '%rush%33%'), sum(note GLOB 'gift*[05]'), sum(note IS NULL),
    sum(length(replace(note, 'r', 'rr'))) FROM sale;
SELECT 'names', count(*), min(name), max(name) FROM customer WHERE name LIKE 'sub%' OR name LIKE '%l_mi';

SELECT 'idle', count(*) FROM customer
WHERE NOT EXISTS (SELECT 1 FROM sale WHERE sale.customer = customer.id AND day BETWEEN 100 AND 160);

SELECT 'months', strftime('%Y-%m', '2023-01-01', day || ' days') AS month, sum(units)
FROM (SELECT day, sum(quantity) AS units FROM sale GROUP BY day) GROUP BY month ORDER BY 3 DESC, month LIMIT 2;

SELECT 'ranks', max(running), sum(place * customer % 97) FROM (
    SELECT customer, sum(quantity) OVER (PARTITION BY customer ORDER BY day, id) AS running,
        rank() OVER (PARTITION BY customer ORDER BY day, id) AS place
    FROM sale WHERE customer <= 400);

WITH RECURSIVE chain(id, depth) AS (
    SELECT id, 0 FROM customer WHERE referrer IS NULL
    UNION ALL SELECT customer.id, depth + 1 FROM chain JOIN customer ON customer.referrer = chain.id)
SELECT 'referrals', count(*), max(depth), sum(depth) FROM chain;

SELECT 'both halves', count(*) FROM (
    SELECT customer, product FROM sale WHERE day < 183 INTERSECT SELECT customer, product FROM sale WHERE day >= 183);

CREATE TABLE refund(product TEXT PRIMARY KEY, units INTEGER NOT NULL);
CREATE TRIGGER note_refund AFTER DELETE ON sale BEGIN
    INSERT INTO refund VALUES (old.product, old.quantity)
    ON CONFLICT(product) DO UPDATE SET units = units + excluded.units;
END;

BEGIN;
UPDATE sale SET day = day + 7, note = coalesce(note, 'none') || ', delayed' WHERE id % 6 = 0;
DELETE FROM sale WHERE quantity = 9;
SAVEPOINT trial;
DELETE FROM customer WHERE city LIKE 's%';
ROLLBACK TO trial;
COMMIT;

SELECT 'refunds', count(*), sum(units), max(units) FROM refund;
SELECT 'left', count(*), sum(day), sum(length(note)), (SELECT count(*) FROM customer) FROM sale;
PRAGMA integrity_check;
