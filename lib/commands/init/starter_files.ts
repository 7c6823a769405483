const CUSTOMERS = `id,name,country
1,Ada,GB
2,Grace,US
3,Edsger,NL
`;

const ORDERS = `id,customer_id,ordered_on,amount_cents
1,1,2024-01-05,1250
2,1,2024-02-11,800
3,2,2024-02-14,4300
`;

const STAGED_ORDERS = `select
    id as order_id,
    customer_id,
    ordered_on,
    amount_cents / 100.0 as amount
from {{ ref('raw_orders') }}
`;

const CUSTOMER_TOTALS = `{{ config(materialized='table') }}

select
    customers.id as customer_id,
    customers.name,
    count(orders.order_id) as orders,
    coalesce(sum(orders.amount), 0) as spent
from {{ ref('raw_customers') }} as customers
left join {{ ref('orders') }} as orders on orders.customer_id = customers.id
group by 1, 2
`;

const PROPERTIES = `models:
  - name: orders
    description: One row for each order, with its amount in whole currency units.
    columns:
      - name: order_id
        data_tests: [unique, not_null]
      - name: customer_id
        data_tests:
          - relationships:
              arguments:
                to: ref('raw_customers')
                field: id

  - name: customers
    description: One row for each customer, with what they have ordered so far.
    columns:
      - name: customer_id
        data_tests: [unique, not_null]
`;

const GITIGNORE = `target/
dbt_packages/
logs/
*.duckdb
*.duckdb.wal
*.pglite/
`;

/** Returns the files of a new project by path. */
export function starterFiles(name: string, profile: string): Record<string, string> {
  // JSON's quotes keep a name such as "on" from being read as a boolean.
  const [project, profileName] = [name, profile].map((text) => JSON.stringify(text));
  return {
    "dbt_project.yml": `name: ${project}
version: "1.0.0"
profile: ${profileName}

clean-targets: [target, dbt_packages]

models:
  ${project}:
    +materialized: view
`,
    "README.md": `# ${name}

\`\`\`sh
sluice build               # load the seeds, build the models and test them
sluice show -s customers   # look at a result
\`\`\`
`,
    ".gitignore": GITIGNORE,
    "seeds/raw_customers.csv": CUSTOMERS,
    "seeds/raw_orders.csv": ORDERS,
    "models/orders.sql": STAGED_ORDERS,
    "models/customers.sql": CUSTOMER_TOTALS,
    "models/properties.yml": PROPERTIES,
  };
}
