//! The pages of the manual whose examples run as tests.

#[doc = include_str!("../../README.md")]
struct Readme;

#[doc = include_str!("../../docs/testing.md")]
struct TestingPage;

#[doc = include_str!("../../docs/troubleshooting.md")]
struct TroubleshootingPage;

#[doc = include_str!("../../docs/recipes.md")]
struct RecipesPage;

#[doc = include_str!("../../docs/service.md")]
struct ServicePage;

#[doc = include_str!("../../docs/toolkits.md")]
struct ToolkitsPage;
